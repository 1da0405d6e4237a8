#include <cmath>

#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/fft/complex_fft.hpp>
#include <sparsop/operators/fft/plan_cache.hpp>
#include <sparsop/operators/transforms/dft.hpp>

namespace sparsop {
namespace {

using detail::Direction;

/// Row (i + shift) mod n of y is row i of x, scaled.
template <class T>
void rotate_rows(Index shift, double scale, InBlock<T> x, OutBlock<T> y) {
  const auto move = [&](Index from, Index to, Index count) {
    if (count == 0) return;
    scale == 1
        ? detail::copy_block<T>(x.middle_rows(from, count), y.middle_rows(to, count))
        : detail::scale_block<T>(scale, x.middle_rows(from, count), y.middle_rows(to, count));
  };
  move(0, shift, x.rows - shift);
  move(x.rows - shift, 0, shift);
}

double unitary_scale(Index n) { return 1 / std::sqrt(static_cast<double>(n)); }

std::string_view centering_text(bool of_output, bool of_input) {
  if (of_input) return of_output ? ", both centered" : ", centered input";
  return of_output ? ", centered" : "";
}

}  // namespace

Dft::Dft(Index n, const DftOptions& options)
    : n_(n), shift_(options.centered ? n / 2 : 0), origin_(options.centered_input ? n / 2 : 0) {
  require(n >= 1, "dft: n must be at least 1, got {}", n);
  plans_ = detail::Plans<detail::ComplexFft>::shared(n);
}

std::string Dft::name() const {
  return fmt::format("dft({}{})", n_, centering_text(shift_ > 0, origin_ > 0));
}

// A plan is valid only for arrays aligned like those it was made with, and scratch always is.
template <class T>
void Dft::multiply_block(InBlock<T> x, OutBlock<T> y) const {
  const auto& fft = plans_->get<RealOf<T>>();
  detail::for_each_batch(n_, x.cols, [&](Index first, Index count) {
    const Scratch<T> signal(n_, count);
    const Scratch<T> spectrum(n_, count);
    rotate_rows<T>(n_ - origin_, 1, x.middle_cols(first, count), signal.block());
    fft.transform(Direction::forward, signal.data(), spectrum.data(), count);
    rotate_rows<T>(shift_, unitary_scale(n_), spectrum.block(), y.middle_cols(first, count));
  });
}

template <class T>
void Dft::multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
  const auto& fft = plans_->get<RealOf<T>>();
  detail::for_each_batch(n_, y.cols, [&](Index first, Index count) {
    const Scratch<T> spectrum(n_, count);
    const Scratch<T> signal(n_, count);
    rotate_rows<T>(n_ - shift_, unitary_scale(n_), y.middle_cols(first, count), spectrum.block());
    fft.transform(Direction::backward, spectrum.data(), signal.data(), count);
    rotate_rows<T>(origin_, 1, signal.block(), x.middle_cols(first, count));
  });
}

SPARSOP_INSTANTIATE_BLOCK_KERNELS(Dft, std::complex<float>)
SPARSOP_INSTANTIATE_BLOCK_KERNELS(Dft, Complex)

detail::Named<true> dftn(const Shape& shape, const DftOptions& options) {
  return {fmt::format("dftn({}{}{})", detail::shape_text(shape), detail::axes_text(options.axes),
                      centering_text(options.centered, options.centered_input)),
          detail::separable("dftn", shape, options.axes, [&](Index n) { return dft(n, options); })};
}

}  // namespace sparsop
