#pragma once

#include <optional>
#include <variant>

#include <sparsop/operators/fft/complex_fft.hpp>
#include <sparsop/operators/fft/real_fft.hpp>

namespace sparsop::detail {

/// The orthonormal DCT-II and its inverse by Makhoul's method (1980): with v the even samples
/// followed by the odd ones reversed, y[k] = w[k] Re(exp(-i pi k / 2n) FFT(v)[k]). The FFT of the
/// real v is a complex one of half the length where n is even, and FFTW's real one otherwise.
template <RealScalar Real>
class CosineTransform {
 public:
  explicit CosineTransform(Index n);

  void forward(InBlock<Real> x, OutBlock<Real> y) const;
  void inverse(InBlock<Real> y, OutBlock<Real> x) const;

 private:
  using Entry = std::complex<Real>;

  using Fft = std::variant<ComplexFft<Real>, RealFft<Real>>;

  static Fft make_fft(Index n);
  void run_fft(Direction direction, Real* in, Real* out, Index count) const;
  void cosines_from_half_spectrum(const Entry* spectrum, Real* y) const;
  void half_spectrum_from_cosines(const Real* y, Entry* spectrum) const;

  Index n_;
  /// exp(-i pi k / 2n), up to k = n/4 for even n and k = n/2 for odd n.
  Vector<Entry> phases_;
  Fft fft_;
};

}  // namespace sparsop::detail
