#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/solvers/linear/krylov/verdict.hpp>
#include <sparsop/solvers/run/column_norms.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {
namespace {

/// Where the terms of Ax cancel, as after a far start, iteration can find an x that meets a rule
/// only as it rounds. This multiple of x rounds differently, so a rule must hold for it too.
constexpr double recheck_factor = 0.7390851332151607;

}  // namespace

WorkVector quotient(WorkVector v, double divisor, const WorkVector& like) {
  v.divide_by(divisor);
  if (v.is_single() == like.is_single()) return v;
  return v.in_precision_of(like);
}

LinearVerdict::LinearVerdict(Run& run, const WorkVector& b, const Stopping& stop,
                             std::optional<double> damp)
    : run_(run),
      given_b_(b),
      tolerance_(stop.tolerance.value_or(b.is_single() ? 1e-5 : 1e-8)),
      damp_(damp) {
  check_data(run, b);
  b_ = b.in_double();
}

void LinearVerdict::start(const std::optional<Array>& x0) {
  const std::optional<WorkVector> given =
      x0 ? std::optional(starting_point(run_, *x0, given_b_)) : std::nullopt;
  x_ = b_.zeros_in(run_.A.domain());
  if (damp_) gradient_ = x_;
  residual_ = b_;
  objective_ = residual_norm_ = norm_b_ = b_.norm();
  if (norm_b_ == 0) {
    misfit_ = 0;
    run_.end(Status::converged, "b is zero");
  } else if (given && run_.budget.affords(products_to_judge)) {
    offer(*given, true);
  } else if (!run_.ended()) {
    judge_new_point();
  }
}

bool LinearVerdict::offer(const WorkVector& candidate, bool even_if_worse) {
  WorkVector x = candidate.in_precision_of(given_b_);
  if (x.is_single()) x = x.in_double();
  WorkVector r = b_.zeros();
  // The fault may be the operator's, which a product with x then shows by throwing.
  const bool is_finite = std::isfinite(x.safe_norm());
  const double norm = form_residual(is_finite ? x : x_, 1, r);
  const double objective = damped(norm, x);
  // Near a least-squares solution the objective is flat, and rounding decides which is lower.
  const double allowed = damp_ ? (1 + 1e-6) * objective_ : objective_;
  if (!is_finite || (objective >= allowed && !even_if_worse)) {
    judge_slope();  // More may be known of |A| by now.
    return false;
  }
  x_ = std::move(x);
  residual_ = std::move(r);
  residual_norm_ = norm;
  objective_ = objective;
  judge_new_point();
  return true;
}

bool LinearVerdict::may_spend(Index products) {
  // Unlike `affords`, which ends the run, this holds after the last iteration too.
  return run_.budget.has_room_for(static_cast<double>(products), 0) ||
         run_.budget.affords(products);
}

double LinearVerdict::form_residual(const WorkVector& x, double c, WorkVector& r) {
  WorkVector scaled = x;
  scaled *= c;
  run_.A.apply_unchecked(scaled, r);
  r = c * b_ - r;
  if (c != 1) r.divide_by(c);
  return run_.A.finite(r.safe_norm());
}

double LinearVerdict::damped(double residual_norm, const WorkVector& x) const {
  const double damp = damp_.value_or(0);
  return damp > 0 ? std::hypot(residual_norm, damp * x.safe_norm()) : residual_norm;
}

void LinearVerdict::judge_new_point() {
  misfit_ = objective_ / norm_b_;
  slope_ = std::numeric_limits<double>::infinity();
  has_gradient_ = awaits_short_columns_ = false;
  if (misfit_ <= tolerance_ && confirm_misfit()) {
    return run_.end(Status::converged, "|r| is within the tolerance times |b|");
  }
  if (!damp_ || objective_ == 0 || !may_spend(1)) return;
  form_gradient(residual_, gradient_);
  has_gradient_ = true;
  judge_slope();
}

void LinearVerdict::form_gradient(const WorkVector& r, WorkVector& gradient) {
  const double damp = damp_.value_or(0);
  run_.A.apply_adjoint_unchecked(quotient(r, objective_, r), gradient);
  if (damp == 0) return;
  WorkVector penalty = x_;
  penalty *= damp;
  penalty.divide_by(objective_);
  gradient -= damp * penalty;
}

bool LinearVerdict::confirm_misfit() {
  if (!may_spend(1)) return false;
  WorkVector r = b_.zeros();
  const double again = damped(form_residual(x_, recheck_factor, r), x_) / norm_b_;
  misfit_ = std::max(misfit_, again - (4 * epsilon<double>));
  return misfit_ <= tolerance_;
}

bool LinearVerdict::confirm_slope() {
  if (x_.nonzeros() == 0) return true;
  if (!may_spend(2)) return false;
  WorkVector r = b_.zeros();
  WorkVector gradient = x_.zeros();
  form_residual(x_, recheck_factor, r);
  form_gradient(r, gradient);
  // Rounding c b is no fault of x.
  const double rounding_error = 4 * epsilon<double> * (norm_b_ / objective_);
  const double gradient_norm = run_.A.finite(gradient.safe_norm());
  raise_operator_norm(gradient_norm);
  if (gradient_norm > 0)
    slope_ = std::max(slope_, (gradient_norm / operator_norm_) - rounding_error);
  return slope_ <= tolerance_;
}

// |A'r| / (|A| |r|) alone is blind to a column that is short beside |A|. It also passes an r that a
// far start has left longer than b, which no solution's is.
void LinearVerdict::judge_slope() {
  if (!has_gradient_) return;
  const double gradient_norm = run_.A.finite(gradient_.safe_norm());
  raise_operator_norm(gradient_norm);
  const double excess = (objective_ / norm_b_) - 1 - (4 * epsilon<double>);
  slope_ = std::max(gradient_norm == 0 ? 0 : gradient_norm / operator_norm_, excess);
  const bool is_small = slope_ <= tolerance_;
  const bool has_equal_columns = run_.A.structure().column_gram.has_value();
  if (gradient_norm > 0 && !has_equal_columns && (is_small || has_column_norms_)) {
    slope_ = std::max(slope_, has_column_norms_ || find_column_norms() ? column_slope() : 1);
  }
  awaits_short_columns_ = is_small && slope_ > tolerance_;
  if (slope_ <= tolerance_ && confirm_slope()) {
    run_.end(Status::converged, "|A'r| is within the tolerance times |A| |r|");
  }
}

bool LinearVerdict::find_column_norms() {
  constexpr Index probes = 4;
  if (!may_spend(probes)) return false;
  column_norms_ = estimate_column_norms(run_.A, b_.is_complex(), probes);
  for (double& norm : column_norms_) norm = std::hypot(norm, damp_.value_or(0));
  has_column_norms_ = true;
  return true;
}

// The root mean square of the cosines between r and the columns: |A'r| / (|A|_F |r|) for A with
// columns of unit length. A column that is zero but for rounding error must not count.
double LinearVerdict::column_slope() {
  const double rounding_error = 1e-14 * operator_norm_;
  const Vector<double> moduli = moduli_of(gradient_);
  double squares = 0;
  double spread = 1;
  for (Index j = 0; j < x_.size(); ++j) {
    const double correlation = moduli[j] - rounding_error;
    if (correlation <= 0) continue;
    const double length = std::max(correlation, column_norms_[j]);
    squares += std::pow(correlation / length, 2);
    if (correlation > tolerance_ * length) spread = std::max(spread, operator_norm_ / length);
  }
  column_spread_ = run_.A.domain().max(spread);
  return std::sqrt(run_.A.domain().sum(squares) / static_cast<double>(run_.A.domain().total()));
}

void LinearVerdict::give_up(std::string_view cause) {
  run_.end(Status::stalled,
           awaits_short_columns_
               ? "the columns of A differ too much in length; scale them with a preconditioner"
               : cause);
}

LinearAnswer LinearVerdict::take_answer() {
  return {{run_.take_outcome(residual_norm_), backward_error()}, x_.in_precision_of(given_b_)};
}

}  // namespace sparsop::detail
