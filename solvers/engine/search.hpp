// All that a sparse solver is given. Its own file holds the algorithm and nothing else.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/feasibility.hpp>
#include <sparsop/solvers/engine/progress_watch.hpp>

namespace sparsop::detail {

/// A problem, the best answer to it so far, and the course of an iterative method:
///
///     Iterate now = search.start();
///     while (search.proceeds()) {
///       ...  // Move now.x.
///       search.evaluate(now);
///       search.offer(now);
///       search.finish_iteration();
///     }
class Search : public WorkProblem {
  /// b in the caller's precision. It is declared first because `best` refers to it.
  WorkVector given_b_;

 public:
  Search(std::string solver, const Operator& op, Data data, const SparseOptions& options,
         bool in_double);

  Incumbent best;
  const std::optional<WorkVector> x0;

  /// The dual vectors of an earlier run, in the precision of b. u is empty unless the gauge is
  /// k(Wx).
  struct Resumed {
    WorkVector y;
    WorkVector At_y;
    WorkVector u;
  };
  std::optional<Resumed> resumed;
  /// Offers x0 and the earlier duals, and keeps those if they fit the problem. Two products.
  void resume(const Start& earlier);

  /// The point x = 0, offered. One product.
  Iterate origin();
  /// The starting point, offered: x0 if there is one with |r| <= farthest |b|, or else the origin.
  Iterate start(double farthest = std::numeric_limits<double>::infinity());
  /// Known from then on: the polar of A'b, the least lambda at which x = 0 is optimal.
  double lambda_max() const { return lambda_max_; }
  /// |A'b| / |b|
  double gain_at_origin() const { return gain_at_origin_; }
  /// The size of the rounding error in a residual.
  double residual_rounding() const { return best.residual_rounding(b); }

  /// By how much the point that a smoothed method approaches may miss the optimal objective.
  double bias = 0;

  /// Whether to begin another iteration.
  bool proceeds() { return run.budget.affords_iteration(2); }
  /// Offers x, and its residual as a dual vector. Returns whether that raised the bound.
  bool offer(const Iterate& iterate);
  /// Reports an iteration, and ends a run that has stopped getting anywhere.
  void finish_iteration();
  /// Offers x and y first, for a method whose dual vector is not the residual of x.
  void finish_iteration_at(const WorkVector& x, const PrimalMeasures& measures, const WorkVector& y,
                           double polar);

  /// Ends the run by the method's own rule. The judge may find that it has earned more.
  void end_converged(std::string_view reason);
  /// Ends it by a rule under which x fits within sigma. If x does not fit, the run has stalled.
  void end_fitted(std::string_view reason);
  /// Ends the run as stalled, after looking for evidence that nothing fits.
  void give_up();
  /// Ends the run if least squares cannot come within sigma, with the evidence for the judge.
  void test_feasibility() { feasibility_.run(); }

 private:
  void end_if_least_squares(const Iterate& iterate);

  double lambda_max_ = 0;
  double gain_at_origin_ = 0;
  ProgressWatch progress_{*this, best};
  FeasibilityTest feasibility_{*this, best};
};

}  // namespace sparsop::detail
