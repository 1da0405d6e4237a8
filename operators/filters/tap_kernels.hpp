// The inner loops of short filters, in the widest instruction set that the processor has.
#pragma once

#include <span>

#include <sparsop/base/simd/vector_kernels.hpp>

namespace sparsop::detail {

/// A term of two sums, with its weight in each.
template <RealScalar Real>
struct DoubleTap {
  const Real* source;
  Real first;
  Real second;
};

template <RealScalar Real>
struct TapKernels {
  /// y[i] = the sum over the taps of weight * source[first + i], for i < n. y overlaps no source.
  void (*weighted_sum)(std::span<const Tap<Real>> taps, Index first, Index n, Real* y);
  /// Two such sums, y and z, for which each source is read once.
  void (*two_sums)(std::span<const DoubleTap<Real>> taps, Index n, Real* y, Real* z);
  /// even[i] = x[2i] and odd[i] = x[2i + 1] for i < pairs, and back.
  void (*deinterleave)(const Real* x, Index pairs, Real* even, Real* odd);
  void (*interleave)(const Real* even, const Real* odd, Index pairs, Real* x);
};

template <RealScalar Real>
const TapKernels<Real>& tap_kernels();

}  // namespace sparsop::detail
