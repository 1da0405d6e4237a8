#include <algorithm>
#include <cmath>
#include <numbers>

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/fft/plan_cache.hpp>
#include <sparsop/operators/fft/real_fft.hpp>
#include <sparsop/operators/transforms/dft.hpp>
#include <sparsop/operators/transforms/real_dft.hpp>

namespace sparsop {
namespace {

// As reals, a half spectrum is the packed form with a zero after c[0] and, for even n, at the end.

template <class Real>
void pack_spectrum(const Real* half, Index n, double alone, double paired, Real* packed) {
  packed[0] = static_cast<Real>(alone) * half[0];
  Out<Real>(packed + 1, n - 1) = static_cast<Real>(paired) * In<Real>(half + 2, n - 1);
  if (n % 2 == 0) packed[n - 1] = static_cast<Real>(alone) * half[n];
}

template <class Real>
void unpack_spectrum(const Real* packed, Index n, double alone, double paired, Real* half) {
  half[0] = static_cast<Real>(alone) * packed[0];
  half[1] = 0;
  Out<Real>(half + 2, n - 1) = static_cast<Real>(paired) * In<Real>(packed + 1, n - 1);
  if (n % 2 == 0) {
    half[n] = static_cast<Real>(alone) * packed[n - 1];
    half[n + 1] = 0;
  }
}

}  // namespace

PackedDft::PackedDft(Index n) : n_(n) {
  require(n >= 1, "real DFT: n must be at least 1, got {}", n);
  plans_ = detail::Plans<detail::RealFft>::shared(n);
}

template <class T>
void PackedDft::multiply_block(InBlock<T> x, OutBlock<T> y) const {
  const double scale = 1 / std::sqrt(static_cast<double>(n_));
  detail::for_each_batch(n_, x.cols, [&](Index first, Index count) {
    const Scratch<T> signals(n_, count);
    const Scratch<T> spectra(2 * ((n_ / 2) + 1), count);
    detail::copy_block<T>(x.middle_cols(first, count), signals.block());
    plans_->get<T>().transform(detail::Direction::forward, signals.data(), spectra.data(), count);
    for (Index j = 0; j < count; ++j) {
      pack_spectrum(spectra.block().col(j).data(), n_, scale, scale * std::numbers::sqrt2,
                    y.col(first + j).data());
    }
  });
}

// The inverse FFT counts each paired frequency twice.
template <class T>
void PackedDft::multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
  const double scale = 1 / std::sqrt(static_cast<double>(n_));
  detail::for_each_batch(n_, y.cols, [&](Index first, Index count) {
    const Scratch<T> spectra(2 * ((n_ / 2) + 1), count);
    const Scratch<T> signals(n_, count);
    for (Index j = 0; j < count; ++j) {
      unpack_spectrum(y.col(first + j).data(), n_, scale, scale / std::numbers::sqrt2,
                      spectra.block().col(j).data());
    }
    plans_->get<T>().transform(detail::Direction::backward, spectra.data(), signals.data(), count);
    detail::copy_block<T>(signals.block(), x.middle_cols(first, count));
  });
}

template <class T>
void RealDft::multiply_block(InBlock<T> x, OutBlock<T> y) const {
  const Scratch<RealOf<T>> signals(x.rows, x.cols);
  const Scratch<RealOf<T>> packed(x.rows, x.cols);
  signals.block().matrix() = x.matrix().real();
  packed_.multiply_block<RealOf<T>>(signals.block(), packed.block());
  for (Index j = 0; j < x.cols; ++j) {
    unpack_spectrum(packed.block().col(j).data(), x.rows, 1, 1, detail::real_data(y.col(j).data()));
  }
}

template <class T>
void RealDft::multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
  const Scratch<RealOf<T>> packed(x.rows, x.cols);
  const Scratch<RealOf<T>> signals(x.rows, x.cols);
  for (Index j = 0; j < x.cols; ++j) {
    pack_spectrum(detail::real_data(y.col(j).data()), x.rows, 1, 1, packed.block().col(j).data());
  }
  packed_.multiply_adjoint_block<RealOf<T>>(packed.block(), signals.block());
  x.matrix() = signals.block().matrix().template cast<T>();
}

SPARSOP_INSTANTIATE_BLOCK_KERNELS(PackedDft, float)
SPARSOP_INSTANTIATE_BLOCK_KERNELS(PackedDft, double)
SPARSOP_INSTANTIATE_BLOCK_KERNELS(RealDft, std::complex<float>)
SPARSOP_INSTANTIATE_BLOCK_KERNELS(RealDft, Complex)

// Every singular value is 1 or 0.
std::optional<PseudoInverse> RealDft::pseudo_inverse() const {
  return PseudoInverse{adjoint(Operator(*this))};
}

detail::Named<true> real_dftn(const Shape& shape, const RealDftOptions& options) {
  detail::checked_size("real_dftn", shape);
  const Axes axes = detail::chosen_axes("real_dftn", shape, options.axes);
  Operator transform = detail::along_axes(real_dft(shape[axes[0]]), shape, {axes[0]});
  if (axes.size() > 1) {
    const Axes others(axes.begin() + 1, axes.end());
    transform = product({dftn(transform.output_shape(), {.axes = others}), transform});
  }
  return {
      fmt::format("real_dftn({}{})", detail::shape_text(shape), detail::axes_text(options.axes)),
      transform};
}

}  // namespace sparsop
