#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/fft/cosine_transform.hpp>
#include <sparsop/operators/fft/plan_cache.hpp>
#include <sparsop/operators/transforms/dct.hpp>

namespace sparsop {

Dct::Dct(Index n) : n_(n) {
  require(n >= 1, "dct: n must be at least 1, got {}", n);
  plans_ = detail::Plans<detail::CosineTransform>::shared(n);
}

template <class T>
void Dct::multiply_block(InBlock<T> x, OutBlock<T> y) const {
  plans_->get<T>().forward(x, y);
}

template <class T>
void Dct::multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
  plans_->get<T>().inverse(y, x);
}

SPARSOP_INSTANTIATE_BLOCK_KERNELS(Dct, float)
SPARSOP_INSTANTIATE_BLOCK_KERNELS(Dct, double)

Operator dctn(const Shape& shape, const DctOptions& options) {
  return detail::separable("dctn", shape, options.axes, dct);
}

}  // namespace sparsop
