#include <cmath>

#include <sparsop/base/error.hpp>
#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/fft/cosine_transform.hpp>
#include <sparsop/operators/fft/roots.hpp>
#include <sparsop/operators/fft/transform_kernels.hpp>

namespace sparsop::detail {

template <RealScalar Real>
CosineTransform<Real>::CosineTransform(Index n)
    : n_(n), phases_((n / (n % 2 == 0 ? 4 : 2)) + 1), fft_(make_fft(n)) {
  const RootsOfUnity root(checked_product("dct", 4, n));
  for (Index k = 0; k < phases_.size(); ++k) phases_[k] = Entry(root(k));
}

template <RealScalar Real>
auto CosineTransform<Real>::make_fft(Index n) -> Fft {
  if (n % 2 == 0) return ComplexFft<Real>(n / 2, batch_size(n));
  return RealFft<Real>(n);
}

template <RealScalar Real>
void CosineTransform<Real>::run_fft(Direction direction, Real* in, Real* out, Index count) const {
  if (const auto* real = std::get_if<RealFft<Real>>(&fft_)) {
    real->transform(direction, in, out, count);
  } else {
    std::get<ComplexFft<Real>>(fft_).transform(direction, reinterpret_cast<Entry*>(in),
                                               reinterpret_cast<Entry*>(out), count);
  }
}

template <RealScalar Real>
void CosineTransform<Real>::forward(InBlock<Real> x, OutBlock<Real> y) const {
  const TransformKernels<Real>& kernels = transform_kernels<Real>();
  for_each_batch(n_, x.cols, [&](Index first, Index count) {
    const Scratch<Real> folded(n_, count);
    const Scratch<Entry> spectra((n_ + 1) / 2, count);
    for (Index j = 0; j < count; ++j) {
      kernels.fold(x.col(first + j).data(), n_, folded.block().col(j).data());
    }
    run_fft(Direction::forward, folded.data(), real_data(spectra.data()), count);
    for (Index j = 0; j < count; ++j) {
      const Entry* spectrum = spectra.block().col(j).data();
      Real* cosines = y.col(first + j).data();
      n_ % 2 == 0 ? kernels.cosines_from_spectrum(spectrum, phases_.data(), n_, cosines)
                  : cosines_from_half_spectrum(spectrum, cosines);
    }
  });
}

template <RealScalar Real>
void CosineTransform<Real>::inverse(InBlock<Real> y, OutBlock<Real> x) const {
  const TransformKernels<Real>& kernels = transform_kernels<Real>();
  for_each_batch(n_, y.cols, [&](Index first, Index count) {
    const Scratch<Entry> spectra((n_ + 1) / 2, count);
    const Scratch<Real> folded(n_, count);
    for (Index j = 0; j < count; ++j) {
      const Real* cosines = y.col(first + j).data();
      Entry* spectrum = spectra.block().col(j).data();
      n_ % 2 == 0 ? kernels.spectrum_from_cosines(cosines, phases_.data(), n_, spectrum)
                  : half_spectrum_from_cosines(cosines, spectrum);
    }
    run_fft(Direction::backward, real_data(spectra.data()), folded.data(), count);
    for (Index j = 0; j < count; ++j) {
      kernels.unfold(folded.block().col(j).data(), n_, x.col(first + j).data());
    }
  });
}

// For odd n: y[k] - i y[n-k] = sqrt(2/n) phases[k] spectrum[k].
template <RealScalar Real>
void CosineTransform<Real>::cosines_from_half_spectrum(const Entry* spectrum, Real* y) const {
  const auto n = static_cast<double>(n_);
  const auto weight = static_cast<Real>(std::sqrt(2 / n));
  y[0] = spectrum[0].real() / static_cast<Real>(std::sqrt(n));
  for (Index k = 1; k <= n_ / 2; ++k) {
    const Entry pair = weight * phases_[k] * spectrum[k];
    y[k] = pair.real();
    y[n_ - k] = -pair.imag();
  }
}

// The inverse of the above, with the 1/n of the inverse FFT.
template <RealScalar Real>
void CosineTransform<Real>::half_spectrum_from_cosines(const Real* y, Entry* spectrum) const {
  const auto n = static_cast<double>(n_);
  const auto weight = static_cast<Real>(1 / std::sqrt(2 * n));
  spectrum[0] = y[0] / static_cast<Real>(std::sqrt(n));
  for (Index k = 1; k <= n_ / 2; ++k) {
    spectrum[k] = weight * std::conj(phases_[k]) * Entry(y[k], -y[n_ - k]);
  }
}

template class CosineTransform<float>;
template class CosineTransform<double>;

}  // namespace sparsop::detail
