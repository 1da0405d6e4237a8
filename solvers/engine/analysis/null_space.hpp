#pragma once

#include <sparsop/solvers/engine/analysis/analysis_dual.hpp>

namespace sparsop::detail {

/// Under a gauge k(Wx), the solution has Wx = 0 at tau = 0, and at a large sigma or lambda. An
/// iteration only comes near such a point, which is not feasible at tau = 0 and leaves any relative
/// gap open. This offers points that lie in the null space of W.
class NullSpace {
 public:
  NullSpace(Search& search, Operator W, double norm_of_w, AnalysisDual& dual)
      : search_(search), W_(std::move(W)), norm_of_w_(norm_of_w), dual_(dual) {}

  /// The constant x that fits best, if W takes constants to zero as a gradient does.
  void offer_constant();
  /// Call it after each iteration. Now and then it offers the part of x in the null space, if that
  /// is nearly all of x, and a bound for a constant that nothing has beaten.
  void consider(const WorkVector& x, const WorkVector& Wx);

 private:
  void offer_bound_for_constant();
  void offer_projection(const WorkVector& x);
  /// Adds the best multiple of the direction to x, and updates the residual.
  void fit_along(const WorkVector& direction, WorkVector& x, WorkVector& residual);

  Search& search_;
  Operator W_;
  double norm_of_w_;
  AnalysisDual& dual_;
  /// Of the best constant, until it has been offered as y.
  std::optional<WorkVector> constant_residual_;
  /// In products.
  double next_projection_ = 0;
};

}  // namespace sparsop::detail
