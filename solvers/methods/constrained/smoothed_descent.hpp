#pragma once

#include <sparsop/solvers/engine/analysis/null_space.hpp>
#include <sparsop/solvers/engine/row_solver.hpp>

namespace sparsop::detail {

/// NESTA's iteration. It minimises f(x) = max { <u, Wx> - mu |u|^2 / 2 : polar(u) <= 1 } subject to
/// |b - Ax| <= sigma. With P the projection on that set, c the prox-centre, g = W'u the gradient
/// and L = |W|^2 / mu,
///
///     y[k] = P(x[k] - g[k] / L)
///     z[k] = P(c - sum (i + 1) / 2 g[i] / L)
///     x[k+1] = 2 / (k + 3) z[k] + (k + 1) / (k + 3) y[k].
///
/// Where AA' = cI, every point carries r and A'r along by linearity, so that a step takes two
/// products, A g and A'A g. Otherwise each projection is an inner solve.
class SmoothedDescent {
 public:
  /// Starts at the projection of x0, or else at the shortest x that fits the data.
  SmoothedDescent(Search& search, Iterate start, double inner_accuracy);

  /// Makes x the prox-centre, for this mu.
  void restart(double mu);
  /// Offers the new x, and without an analysis operator a dual vector too.
  void step();
  /// With an analysis operator, offers a dual vector, at the cost of an inner solve.
  void offer_costly_dual();
  /// Offers a nearby point at which the gauge is finite, if at x it is not.
  void offer_point_in_cone();
  /// Offers a nearby point with Wx = 0, if there is one.
  void offer_null_point();

  /// The mu above which all of the first Wx is smoothed.
  double largest_useful_mu() const { return largest_mu_; }
  double mu() const { return mu_; }
  /// k(Wx), and f.
  double value() const { return value_; }
  double smoothed_value() const { return smoothed_value_; }
  /// k(Wx) - <u, Wx>: the duality gap that is left when f is minimised exactly.
  double smoothing_gap() const;
  /// The rest of the gap, which more steps can close.
  double open_gap() const { return overlap_ - search_.best.dual_bound(); }
  /// Whether the last step went against the momentum.
  bool has_overshot() const { return has_overshot_; }

 private:
  /// A point with r = b - Ax and, where AA' = cI, A'r.
  struct Tracked {
    WorkVector x;
    WorkVector residual;
    WorkVector negative_gradient;
  };

  /// sum = a p + b q
  void combine(Tracked& sum, double a, const Tracked& p, double b, const Tracked& q) const;
  void track(Tracked& point);
  void project(Tracked& point, RowSolver& rows, double accuracy) const;
  void analyse();
  void smooth();

  Search& search_;
  const std::optional<Operator>& analysis_;
  bool is_tight_;
  double inner_accuracy_;
  double norm_of_w_ = 1;
  std::optional<AnalysisDual> dual_;
  std::optional<NullSpace> null_space_;
  RowSolver y_rows_;
  RowSolver z_rows_;

  Tracked x_;
  Tracked y_;
  Tracked z_;
  /// c - sum (i + 1) / 2 g[i] / L
  Tracked shifted_centre_;
  /// mu g, with the changes in r and A'r along it.
  Tracked gradient_;
  WorkVector y_before_;
  /// Wx and mu u; and, with an analysis operator, the mu u from which the last step was taken.
  WorkVector coefficients_;
  WorkVector clipped_;
  WorkVector clipped_before_;

  double largest_mu_ = 0;
  double mu_ = 0;
  double k_ = 0;
  double value_ = 0;
  double smoothed_value_ = 0;
  /// <u, Wx>
  double overlap_ = 0;
  bool has_overshot_ = false;
};

}  // namespace sparsop::detail
