#include <sparsop/operators/fft/cosine_transform.hpp>
#include <sparsop/operators/fft/plan_cache.hpp>
#include <sparsop/operators/leaves/dct.hpp>

namespace sparsop {

Dct::Dct(Index n) : n_(n) {
  require(n >= 1, "dct: n must be at least 1, got {}", n);
  plans_ = detail::Plans<detail::CosineTransform>::shared(n);
}

template <Scalar T>
void Dct::multiply_block(InBlock<T> x, OutBlock<T> y) const {
  const auto& transform = plans_->get<RealOf<T>>();
  detail::run_on_real_parts<T>(x, y, [&](auto in, auto out) { transform.forward(in, out); });
}

template <Scalar T>
void Dct::multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
  const auto& transform = plans_->get<RealOf<T>>();
  detail::run_on_real_parts<T>(y, x, [&](auto in, auto out) { transform.inverse(in, out); });
}

#define SPARSOP_INSTANTIATE(T)                                         \
  template void Dct::multiply_block<T>(InBlock<T>, OutBlock<T>) const; \
  template void Dct::multiply_adjoint_block<T>(InBlock<T>, OutBlock<T>) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
