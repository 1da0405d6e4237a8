#pragma once

#include <algorithm>
#include <limits>
#include <optional>

#include <sparsop/solvers/linear/krylov/linear_result.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// What a method must leave in the budget for the verdict.
inline constexpr Index products_to_judge = 2;

/// A LinearResult whose scalar is not yet in its type.
struct LinearAnswer : LinearOutcome {
  WorkVector x;

  template <Scalar T>
  LinearResult<T> as() && {
    return {std::move(static_cast<LinearOutcome&>(*this)), std::move(x.as<T>())};
  }
};

/// v / divisor, in the precision of `like`.
WorkVector quotient(WorkVector v, double divisor, const WorkVector& like);

/// Holds the x that a linear solver will return, and alone can call the run converged. It judges
/// each x by fresh products in double precision, and takes no figure from a method's recurrences.
class LinearVerdict {
 public:
  /// Checks b, which must outlive it. With `damp`, even 0, the problem is one of least squares.
  /// Otherwise it is A x = b.
  LinearVerdict(Run& run, const WorkVector& b, const Stopping& stop, std::optional<double> damp);

  /// Judges x0, or zero.
  void start(const std::optional<Array>& x0);
  /// Rounds the candidate to the precision of b, takes it for x unless it is worse, and judges x.
  /// Returns whether it took the candidate.
  bool offer(const WorkVector& candidate, bool even_if_worse = false);
  /// Takes |Av| or |A'u| for a unit vector, where A includes the damping.
  void raise_operator_norm(double bound) { operator_norm_ = std::max(operator_norm_, bound); }

  /// These three are in double precision.
  const WorkVector& x() const { return x_; }
  /// b - Ax
  const WorkVector& residual() const { return residual_; }
  /// (A'r - damp^2 x) / objective, for least squares.
  const WorkVector& gradient() const { return gradient_; }
  /// The norm of [r; damp x].
  double objective() const { return objective_; }
  double operator_norm() const { return operator_norm_; }
  double norm_b() const { return norm_b_; }
  double tolerance() const { return tolerance_; }
  double backward_error() const { return std::min(misfit_, slope_); }
  /// The least-squares part of the backward error, |A'r| / (|A| |r|).
  double slope() const { return slope_; }
  /// |A| over the length of the shortest column that is known to be unresolved, or else 1.
  double column_spread() const { return column_spread_; }

  /// Ends the run as stalled, for this cause unless x shows a more exact one.
  void give_up(std::string_view cause);
  LinearAnswer take_answer();

 private:
  bool may_spend(Index products);
  /// Writes (c b - A (c x)) / c, and returns its norm.
  double form_residual(const WorkVector& x, double c, WorkVector& r);
  double damped(double residual_norm, const WorkVector& x) const;
  void judge_new_point();
  void form_gradient(const WorkVector& r, WorkVector& gradient);
  bool confirm_misfit();
  bool confirm_slope();
  void judge_slope();
  bool find_column_norms();
  double column_slope();

  Run& run_;
  const WorkVector& given_b_;
  WorkVector b_;
  double tolerance_;
  std::optional<double> damp_;
  double norm_b_ = 0;

  WorkVector x_;
  WorkVector residual_;
  WorkVector gradient_;
  double residual_norm_ = 0;
  double objective_ = 0;
  /// The two rules. The slope is infinite for a square system, and until it has been measured.
  double misfit_ = 1;
  double slope_ = std::numeric_limits<double>::infinity();
  bool has_gradient_ = false;
  /// The slope is within the tolerance but for short columns.
  bool awaits_short_columns_ = false;

  double operator_norm_ = 0;
  double column_spread_ = 1;
  Vector<double> column_norms_;
  bool has_column_norms_ = false;
};

}  // namespace sparsop::detail
