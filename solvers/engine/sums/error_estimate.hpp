// How far the objective at x lies above the optimum, without a bound. For the solution x*,
//
//     error <= sum (f(Kx) + f*(u) - Re <u, Kx>) + Re <e, x - x*>
//
// Only x - x* is unknown. How far x has moved in the later half of the run stands in for it.
#pragma once

#include <sparsop/solvers/engine/sums/sum_iterate.hpp>

namespace sparsop::detail {

/// A point that an iterate offers.
struct SumPoint {
  WorkVector x;
  TermVectors Kx;
  PointMeasures measures;
  /// As SumIncumbent::slack_gain gives it.
  double slack_gain = 0;
};

class ErrorEstimate {
 public:
  explicit ErrorEstimate(const WorkSum& sum) : sum_(sum) {}

  /// Relative to the objective. It is infinite in the first iterations. Call it as the run goes on.
  double of_objective(const SumIterate& iterate, const SumPoint& point, Index iteration);

 private:
  /// f(Kx) + f*(u) - Re <u, Kx> for term i.
  double fenchel_gap(std::size_t i, const SumIterate& iterate, const SumPoint& point) const;

  const WorkSum& sum_;
  /// x at two earlier iterations, and the later of those.
  std::optional<WorkVector> older_x_;
  std::optional<WorkVector> newer_x_;
  Index newer_iteration_ = 0;
};

}  // namespace sparsop::detail
