#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/solvers/linear/krylov/verdict.hpp>
#include <sparsop/solvers/run/column_norms.hpp>

namespace sparsop::detail {
namespace {

/// Where the terms of Ax cancel, as after a far start, iteration can find an x that meets a rule
/// only as it rounds. This multiple of x rounds differently, so a rule must hold for it too.
constexpr double second_opinion = 0.7390851332151607;

}  // namespace

template <Scalar T>
void LinearVerdict<T>::start(const std::optional<Array>& x0) {
  std::optional<Vector<T>> given;
  if (x0 && returns_single_) {
    given = run_.starting_point<InPrecision<T, float>>(*x0).template cast<T>();
  } else if (x0) {
    given = run_.starting_point<T>(*x0);
  }
  x_.setZero(run_.domain().size());
  residual_ = b_;
  objective_ = residual_norm_ = norm_b_ = run_.range().norm(b_);
  if (norm_b_ == 0) {
    misfit_ = 0;
    run_.end(Status::converged, "b is zero");
  } else if (given && run_.affords(products_to_judge)) {
    offer(std::move(*given), true);
  } else if (!run_.ended()) {
    judge_new_point();
  }
}

template <Scalar T>
bool LinearVerdict<T>::offer(Vector<T> candidate, bool even_if_worse) {
  if (returns_single_) {
    const Vector<InPrecision<T, float>> rounded = candidate.template cast<InPrecision<T, float>>();
    candidate = rounded.template cast<T>();
  }
  Vector<T> r(b_.size());
  // The fault may be the operator's, which a product with x then shows by throwing.
  const bool is_finite = std::isfinite(safe_norm(run_.domain(), candidate));
  const double norm = form_residual(is_finite ? candidate : x_, 1, r);
  const double objective = damped(norm, candidate);
  // Near a least-squares solution the objective is flat, and rounding decides which is lower.
  const double allowed = damp_ ? (1 + 1e-6) * objective_ : objective_;
  if (!is_finite || (objective >= allowed && !even_if_worse)) {
    judge_slope();  // More may be known of |A| by now.
    return false;
  }
  x_.swap(candidate);
  residual_.swap(r);
  residual_norm_ = norm;
  objective_ = objective;
  judge_new_point();
  return true;
}

template <Scalar T>
bool LinearVerdict<T>::may_spend(Index products) {
  // Unlike `affords`, which ends the run, this holds after the last iteration too.
  return run_.has_room_for(static_cast<double>(products), 0) || run_.affords(products);
}

template <Scalar T>
double LinearVerdict<T>::form_residual(const Vector<T>& x, double c, Vector<T>& r) {
  run_.apply(Vector<T>(c * x), r);
  r = ((c * b_) - r) / c;
  return run_.finite(safe_norm(run_.range(), r));
}

template <Scalar T>
double LinearVerdict<T>::damped(double residual_norm, const Vector<T>& x) const {
  const double damp = damp_.value_or(0);
  return damp > 0 ? std::hypot(residual_norm, damp * safe_norm(run_.domain(), x)) : residual_norm;
}

template <Scalar T>
void LinearVerdict<T>::judge_new_point() {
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

template <Scalar T>
void LinearVerdict<T>::form_gradient(const Vector<T>& r, Vector<T>& gradient) {
  const double damp = damp_.value_or(0);
  gradient.resize(x_.size());
  run_.apply_adjoint(Vector<T>(r / objective_), gradient);
  gradient -= damp * ((damp * x_) / objective_);
}

template <Scalar T>
bool LinearVerdict<T>::confirm_misfit() {
  if (!may_spend(1)) return false;
  Vector<T> r(b_.size());
  const double again = damped(form_residual(x_, second_opinion, r), x_) / norm_b_;
  misfit_ = std::max(misfit_, again - (4 * epsilon<double>));
  return misfit_ <= tolerance_;
}

template <Scalar T>
bool LinearVerdict<T>::confirm_slope() {
  if (run_.domain().nonzeros(x_) == 0) return true;
  if (!may_spend(2)) return false;
  Vector<T> r(b_.size());
  Vector<T> gradient;
  form_residual(x_, second_opinion, r);
  form_gradient(r, gradient);
  // Rounding c b is no fault of x.
  const double rounding_error = 4 * epsilon<double> * (norm_b_ / objective_);
  const double pull = run_.finite(safe_norm(run_.domain(), gradient));
  raise_operator_norm(pull);
  if (pull > 0) slope_ = std::max(slope_, (pull / operator_norm_) - rounding_error);
  return slope_ <= tolerance_;
}

// |A'r| / (|A| |r|) alone is blind to a column that is short beside |A|. It also passes an r that a
// far start has left longer than b, which no solution's is.
template <Scalar T>
void LinearVerdict<T>::judge_slope() {
  if (!has_gradient_) return;
  const double pull = run_.finite(safe_norm(run_.domain(), gradient_));
  raise_operator_norm(pull);
  const double excess = (objective_ / norm_b_) - 1 - (4 * epsilon<double>);
  slope_ = std::max(pull == 0 ? 0 : pull / operator_norm_, excess);
  const bool is_level = slope_ <= tolerance_;
  const bool has_equal_columns = run_.op().structure().column_gram.has_value();
  if (pull > 0 && !has_equal_columns && (is_level || has_column_norms_)) {
    slope_ = std::max(slope_, has_column_norms_ || find_column_norms() ? column_slope() : 1);
  }
  awaits_short_columns_ = is_level && slope_ > tolerance_;
  if (slope_ <= tolerance_ && confirm_slope()) {
    run_.end(Status::converged, "|A'r| is within the tolerance times |A| |r|");
  }
}

template <Scalar T>
bool LinearVerdict<T>::find_column_norms() {
  constexpr Index probes = 4;
  if (!may_spend(probes)) return false;
  column_norms_ = estimate_column_norms<T>(run_, probes);
  for (double& norm : column_norms_) norm = std::hypot(norm, damp_.value_or(0));
  has_column_norms_ = true;
  return true;
}

// The root mean square of the cosines between r and the columns: |A'r| / (|A|_F |r|) for A with
// columns of unit length. A column that is zero but for rounding error must not count.
template <Scalar T>
double LinearVerdict<T>::column_slope() {
  const double rounding_error = 1e-14 * operator_norm_;
  double squares = 0;
  double spread = 1;
  for (Index j = 0; j < x_.size(); ++j) {
    const double pull = std::abs(gradient_[j]) - rounding_error;
    if (pull <= 0) continue;
    const double length = std::max(pull, column_norms_[j]);
    squares += std::pow(pull / length, 2);
    if (pull > tolerance_ * length) spread = std::max(spread, operator_norm_ / length);
  }
  column_spread_ = run_.domain().max(spread);
  return std::sqrt(run_.domain().sum(squares) / static_cast<double>(run_.domain().total()));
}

template <Scalar T>
void LinearVerdict<T>::give_up(std::string_view cause) {
  run_.end(Status::stalled,
           awaits_short_columns_
               ? "the columns of A differ too much in length; scale them with a preconditioner"
               : cause);
}

template class LinearVerdict<double>;
template class LinearVerdict<Complex>;

}  // namespace sparsop::detail
