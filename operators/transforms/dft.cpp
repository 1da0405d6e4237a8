#include <cmath>

#include <sparsop/operators/fft/complex_fft.hpp>
#include <sparsop/operators/fft/plan_cache.hpp>
#include <sparsop/operators/transforms/dft.hpp>

namespace sparsop {
namespace {

using detail::Direction;

/// Row (i + shift) mod n of y is row i of x over sqrt(n).
template <class T>
void rotate_and_scale(Index shift, InBlock<T> x, OutBlock<T> y) {
  const Index rest = x.rows - shift;
  const double scale = 1 / std::sqrt(static_cast<double>(x.rows));
  detail::scale_block<T>(scale, x.middle_rows(0, rest), y.middle_rows(shift, rest));
  detail::scale_block<T>(scale, x.middle_rows(rest, shift), y.middle_rows(0, shift));
}

}  // namespace

Dft::Dft(Index n, DftOptions options) : n_(n), shift_(options.centered ? n / 2 : 0) {
  require(n >= 1, "dft: n must be at least 1, got {}", n);
  plans_ = detail::Plans<detail::ComplexFft>::shared(n);
}

// A plan is valid only for arrays aligned like those it was made with, and scratch always is.
template <class T>
void Dft::multiply_block(InBlock<T> x, OutBlock<T> y) const {
  const auto& fft = plans_->get<RealOf<T>>();
  detail::for_each_batch(n_, x.cols, [&](Index first, Index count) {
    const Scratch<T> signal(n_, count);
    const Scratch<T> spectrum(n_, count);
    detail::copy_block<T>(x.middle_cols(first, count), signal.block());
    fft.transform(Direction::forward, signal.data(), spectrum.data(), count);
    rotate_and_scale<T>(shift_, spectrum.block(), y.middle_cols(first, count));
  });
}

template <class T>
void Dft::multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
  const auto& fft = plans_->get<RealOf<T>>();
  detail::for_each_batch(n_, y.cols, [&](Index first, Index count) {
    const Scratch<T> spectrum(n_, count);
    const Scratch<T> signal(n_, count);
    rotate_and_scale<T>(n_ - shift_, y.middle_cols(first, count), spectrum.block());
    fft.transform(Direction::backward, spectrum.data(), signal.data(), count);
    detail::copy_block<T>(signal.block(), x.middle_cols(first, count));
  });
}

SPARSOP_INSTANTIATE_BLOCK_KERNELS(Dft, std::complex<float>)
SPARSOP_INSTANTIATE_BLOCK_KERNELS(Dft, Complex)

detail::Named<true> dftn(const Shape& shape, DftOptions options) {
  return {
      fmt::format("dftn({}{})", detail::shape_text(shape), options.centered ? ", centered" : ""),
      detail::along_every_axis("dftn", shape,
                               [&](std::size_t axis) { return dft(shape[axis], options); })};
}

}  // namespace sparsop
