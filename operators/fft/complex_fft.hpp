#pragma once

#include <optional>

#include <sparsop/operators/fft/fftw_plan.hpp>

namespace sparsop::detail {

/// The FFT of a signal too long for the cache, by the four-step method (Bailey, 1990): with
/// n = n1 n2, short transforms down the columns of the signal seen as a matrix, a twiddle factor,
/// and short transforms along the rows. Each step passes over memory once, a panel at a time.
template <RealScalar Real>
class FourStepFft {
 public:
  using Entry = std::complex<Real>;

  /// n1, if n is long enough to gain and has two factors that suit.
  static std::optional<Index> split(Index n);

  FourStepFft(Index n1, Index n2);
  void transform(Direction direction, const Entry* in, Entry* out) const;

 private:
  Index n1_;
  Index n2_;
  FftwPlan<Real> first_;
  FftwPlan<Real> second_;
  /// The twiddle of column j is that of its panel's first column times that of its place there.
  Matrix<Entry> panel_twiddles_;
  Matrix<Entry> place_twiddles_;
};

/// Unnormalised complex FFTs of one length.
template <RealScalar Real>
class ComplexFft {
 public:
  using Entry = std::complex<Real>;

  explicit ComplexFft(Index n) : ComplexFft(n, batch_size(n)) {}
  ComplexFft(Index n, Index batch);

  /// Transforms `count` signals, one or a whole batch, that lie end to end in aligned scratch.
  /// The input may be overwritten.
  void transform(Direction direction, Entry* in, Entry* out, Index count) const;

 private:
  std::optional<FourStepFft<Real>> four_step_;
  std::optional<FftwPlan<Real>> single_;
  std::optional<FftwPlan<Real>> batched_;
};

}  // namespace sparsop::detail
