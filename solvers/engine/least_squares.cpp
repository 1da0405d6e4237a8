#include <sparsop/solvers/engine/least_squares.hpp>

namespace sparsop::detail {

LeastSquares::LeastSquares(WorkProblem& problem, Incumbent& best)
    : problem_(problem),
      best_(best),
      b_(problem.b.in_double()),
      now_{best.x().in_double(), b_, b_.zeros_in(problem.A.domain())},
      preconditioned_(now_.negative_gradient),
      Ad_(b_) {
  if (problem.gauge.has_cone()) direction_ = preconditioned_;
  restart();
}

void LeastSquares::restart() {
  problem_.A.residual(b_, now_.x, now_.residual);
  differentiate();
  directions_.restart();
  length_ = 1;
  recent_.restart(misfit(now_.residual_norm));
}

void LeastSquares::differentiate() {
  problem_.differentiate(now_);
  slope_ = 0;
  if (now_.gradient_norm == 0) return;
  // The estimate of |A| grows as the run goes on, and conjugate directions need one scale.
  if (directions_.is_restarted()) norm_ = problem_.norm_lower_bound();
  preconditioned_ = (1 / norm_) * now_.negative_gradient;
  preconditioned_ *= 1 / norm_;
  if (is_scaled_) preconditioned_.scale_by(scales_.cwiseAbs2());
  WorkVector allowed = preconditioned_;
  problem_.gauge.confine(now_.x, allowed);
  if (is_scaled_) allowed.scale_by(scales_.cwiseInverse());
  slope_ = allowed.norm() * norm_ * (norm_ / problem_.norm_lower_bound()) / now_.residual_norm;
}

double LeastSquares::rounding_error() {
  WorkVector terms = now_.x;
  terms.scale_by(best_.judge().column_norms());
  return best_.epsilon() * terms.norm() / 4;
}

bool LeastSquares::step() {
  if (slope_ == 0 || !(problem_.gauge.has_cone() ? step_in_cone() : step_freely())) return false;
  differentiate();
  return true;
}

bool LeastSquares::step_freely() {
  const WorkVector& g = now_.negative_gradient;
  const WorkVector& d = directions_.next(preconditioned_, dot(g, preconditioned_));
  problem_.A.apply(d, Ad_);
  const auto [gd, dd, curvature] = reduce(local_dot(g, d), local_dot(d, d), local_dot(Ad_, Ad_));
  const double length = gd / problem_.A.finite(curvature);
  if (!(length > 0) || std::isinf(length)) return false;
  problem_.raise_norm_lower_bound(std::sqrt(curvature) / std::sqrt(dd));
  now_.x += length * d;
  now_.residual -= length * Ad_;
  return true;
}

bool LeastSquares::step_in_cone() {
  constexpr double sufficient_descent = 1e-4;
  constexpr double longest = 1e16;
  direction_ = length_ * preconditioned_;
  problem_.gauge.confine(now_.x, direction_);
  problem_.A.apply(direction_, Ad_);
  const double curvature = problem_.A.finite(Ad_.squared_norm());
  const double descent = dot(now_.negative_gradient, direction_);
  if (!(descent > 0) || curvature == 0) return false;
  problem_.raise_norm_lower_bound(std::sqrt(curvature) / direction_.norm());

  const double before = misfit(now_.residual_norm);
  recent_.push(before);
  const bool is_low_enough =
      before - ((1 - sufficient_descent) * descent) + (curvature / 2) <= recent_.worst();
  const double share = is_low_enough ? 1 : std::min(descent / curvature, 1.0);
  // A whole step is projected afresh, which leaves exact zeros.
  now_.x += is_low_enough ? length_ * preconditioned_ : share * direction_;
  problem_.gauge.project_on_cone(now_.x);
  now_.residual -= share * Ad_;

  // Barzilai and Borwein's length, in the scaled columns.
  if (is_scaled_) direction_.scale_by(scales_.cwiseInverse());
  length_ =
      std::min(std::pow(problem_.norm_lower_bound() * direction_.norm(), 2) / curvature, longest);
  return true;
}

bool LeastSquares::equilibrate() {
  constexpr double uneven = 100;
  // A shorter column may be the rounding error of a zero one, and a fit would blow it up.
  constexpr double shortest = 1e-14;
  // Scaling entries commutes with the projection on a cone of signs, but not on any cone.
  if (is_scaled_ || !problem_.gauge.has_separable_cone()) return false;
  const Vector<double>& norms = best_.judge().column_norms();
  const Space& space = now_.x.space();
  const double longest = space.max(norms.size() > 0 ? norms.maxCoeff() : 0);
  Vector<double> scales = (norms.array() > shortest * longest).select(longest / norms.array(), 1);
  if (space.max_norm(scales) <= uneven) return false;
  scales_ = std::move(scales);
  is_scaled_ = true;
  restart();
  return true;
}

}  // namespace sparsop::detail
