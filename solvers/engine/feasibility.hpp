#pragma once

#include <sparsop/solvers/engine/incumbent.hpp>
#include <sparsop/solvers/engine/work_problem.hpp>

namespace sparsop::detail {

/// Finds out whether any x fits within sigma, by minimising |r| from the best point so far. If none
/// does, it ends the run with the minimiser as x and its residual as y, from which the judge may
/// find `infeasible`.
class FeasibilityTest {
 public:
  FeasibilityTest(WorkProblem& problem, Incumbent& best) : problem_(problem), best_(best) {}

  /// Whether the iterate last offered looks as if nothing fitted.
  bool is_suggested_by(const Iterate& iterate, double lambda_max) const;
  /// Does nothing under tau or lambda, or once the question is settled. If the steps of a test run
  /// out, the next one waits until the run has grown by twice as many.
  void run();
  void run_without_waiting();

 private:
  bool is_gradient_lost_in_rounding(const Iterate& iterate) const;
  /// Returns false if the steps ran out before the answer was clear.
  bool settle(Index most_steps);

  WorkProblem& problem_;
  Incumbent& best_;
  bool is_settled_ = false;
  /// In iterations.
  Index next_test_ = 0;
};

}  // namespace sparsop::detail
