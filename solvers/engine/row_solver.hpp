// Systems with AA' + damping I. The solution w minimises
//
//     <w, AA'w> / 2 + damping |w|^2 / 2 + radius |w| - Re <r, w>.
//
// With radius 0 that is (AA' + damping I) w = r. With damping 0 and r = b - Aq, the point q + A'w
// is the nearest to q with |b - Ax| <= radius.
#pragma once

#include <sparsop/solvers/engine/row_metric.hpp>
#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>

namespace sparsop::detail {

/// At most one of the two is positive.
struct Regularization {
  double damping = 0;
  double radius = 0;

  /// Of a dual step of length t: sigma as the radius, or else a damping of 1 / t.
  static Regularization of_dual_step(const Formulation& goal, double t) {
    if (goal.kind == Formulation::sigma) return {.radius = goal.value};
    return {.damping = 1 / t};
  }
};

/// Solves in closed form, with M in place of AA', and sets w and Mw. Returns the s for which
/// w = (M + sI)^-1 r, which is infinite if w = 0.
double solve_rows(const RowMetric& M, const WorkVector& r, Regularization regularization,
                  WorkVector& w, WorkVector& Mw);

/// Solves with AA' itself, and keeps A'w too. Where AA' = cI that is the closed form and one
/// product. Otherwise it runs conjugate gradients from the last w, at two products a step.
class RowSolver {
 public:
  RowSolver(Search& search, Regularization regularization);

  /// Until the gradient has shrunk by this factor.
  void solve(const WorkVector& r, double reduction);
  /// With no product, where AA' = cI and A'r is at hand.
  void solve_tight(const WorkVector& r, const WorkVector& At_r);
  /// Moves the next starting point by a multiple of another solver's w.
  void anticipate(double factor, const RowSolver& other);
  /// Scales the last w, and recomputes A'w and AA'w, which clears their rounding errors.
  void rescale(double factor);
  void forget();

  const WorkVector& w() const { return w_; }
  const WorkVector& At_w() const { return At_w_; }
  const WorkVector& AAt_w() const { return AAt_w_; }

 private:
  void iterate(const WorkVector& r, double reduction);
  void find_negative_gradient(const WorkVector& r);
  double exact_length(const WorkVector& d, double curvature) const;

  Search& search_;
  Regularization regularization_;
  /// AA', if it is cI.
  std::optional<RowMetric> exact_metric_;
  WorkVector w_;
  WorkVector At_w_;
  WorkVector AAt_w_;
  /// For conjugate gradients only, whose direction is d.
  ConjugateDirections directions_;
  WorkVector negative_gradient_;
  WorkVector last_negative_gradient_;
  WorkVector At_d_;
  WorkVector AAt_d_;
};

}  // namespace sparsop::detail
