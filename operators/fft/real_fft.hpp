#pragma once

#include <sparsop/operators/fft/fftw_plan.hpp>

namespace sparsop::detail {

/// Unnormalised FFTs between n reals and the first n/2 + 1 frequencies.
template <RealScalar Real>
class RealFft {
 public:
  explicit RealFft(Index n)
      : single_(Samples::real, n, 1), batched_(Samples::real, n, batch_size(n)) {}

  /// Transforms `count` signals, one or a whole batch, that lie end to end in aligned scratch.
  /// The input may be overwritten.
  void transform(Direction direction, Real* in, Real* out, Index count) const {
    (count == 1 ? single_ : batched_).execute(direction, in, out);
  }

 private:
  FftwPlan<Real> single_;
  FftwPlan<Real> batched_;
};

}  // namespace sparsop::detail
