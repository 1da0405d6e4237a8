#pragma once

#include <sparsop/solvers/engine/incumbent.hpp>
#include <sparsop/solvers/engine/recent_values.hpp>
#include <sparsop/solvers/engine/work_problem.hpp>
#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>

namespace sparsop::detail {

/// Minimises |b - Ax| over the x at which the gauge is finite, in double precision: by conjugate
/// gradients on the normal equations, or in a cone by spectral projected gradients.
///
/// The residual is updated, not recomputed. So it goes on losing its part in the range of A after x
/// has run out of digits, and that makes it a sharp dual vector.
class LeastSquares {
 public:
  /// Starts from the best point, with two products.
  LeastSquares(WorkProblem& problem, Incumbent& best);

  const Iterate& now() const { return now_; }
  /// |A'r| / (|A| |r|), for the moves that the cone allows and the columns as they are scaled.
  double slope() const { return slope_; }
  /// What rounding x to the precision of b would add to the residual. The first call takes
  /// products.
  double rounding_error();

  /// Two products. Returns false if x cannot move.
  bool step();
  /// Recomputes the residual.
  void restart();
  /// From here on treats the columns as of equal length. Returns false, and changes nothing, if
  /// they nearly are or it has been done. Until then x stays the solution nearest to the start.
  bool equilibrate();

 private:
  void differentiate();
  bool step_freely();
  bool step_in_cone();

  WorkProblem& problem_;
  Incumbent& best_;
  WorkVector b_;
  Iterate now_;
  /// A lower bound on |A|, and the longest column's length over each column's.
  double norm_ = 0;
  Vector<double> scales_;
  bool is_scaled_ = false;
  double slope_ = 0;
  /// A'r, times (scales / |A|)^2: a step in the units of x.
  WorkVector preconditioned_;
  /// A times the direction d of the last step.
  WorkVector Ad_;
  /// Without a cone.
  ConjugateDirections directions_;
  /// In a cone: d, and the length of the gradient step.
  WorkVector direction_;
  double length_ = 1;
  RecentValues recent_{100};
};

}  // namespace sparsop::detail
