#pragma once

#include <sparsop/solvers/engine/sums/sum_incumbent.hpp>

namespace sparsop::detail {

/// Tells when a run on a sum is getting nowhere, by comparing each doubling of its iterations with
/// the one before.
class SumProgress {
 public:
  SumProgress(const WorkSum& sum, const SumIncumbent& best) : sum_(sum), best_(best) {}

  /// Call it at each review, with the estimated error. Returns why the run has stalled, if it has.
  std::optional<std::string> cause_of_stall(Index iteration, double error, bool has_denoiser);

 private:
  struct Period {
    /// The least so far.
    double error = unlimited;
    /// At its end.
    double gap = unlimited;
    PointMeasures point{};
  };

  bool has_gained() const;
  std::string diagnosis(bool has_denoiser) const;

  const WorkSum& sum_;
  const SumIncumbent& best_;
  Period before_;
  Period latest_;
  /// Shorter periods say little: the steps may still be settling.
  Index period_end_ = 500;
  /// The periods in a row without a gain, and in which a negative objective has kept falling.
  int idle_periods_ = 0;
  int falling_periods_ = 0;
};

}  // namespace sparsop::detail
