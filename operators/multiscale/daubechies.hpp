#pragma once

#include <sparsop/base/types.hpp>

namespace sparsop {

/// Which of the filters with the same frequency response to take.
enum class Phase : char {
  /// The energy comes first. This is the usual Daubechies filter.
  min,
  /// The `min` filter, reversed.
  max,
  /// Closer to symmetric: the zeros alternate between inside and outside the unit circle.
  mid,
};

inline constexpr Index max_daubechies_taps = 80;

/// Daubechies' orthogonal low-pass filter with an even number of taps, which sum to sqrt(2). Its
/// wavelet has taps / 2 vanishing moments. Two taps give Haar's.
Vector<double> daubechies_filter(Index taps, Phase phase = Phase::min);

}  // namespace sparsop
