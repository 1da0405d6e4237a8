#include <sparsop/solvers/engine/least_squares.hpp>

namespace sparsop::detail {

LeastSquares::LeastSquares(Search& search)
    : search_(search),
      b_(search.b.in_double()),
      now_{search.best.x().in_double(), b_, b_.zeros_in(search.run.domain())},
      preconditioned_(now_.negative_gradient),
      direction_(now_.negative_gradient),
      Ad_(b_) {
  restart();
}

void LeastSquares::restart() {
  search_.run.residual(b_, now_.x, now_.residual);
  differentiate();
  rho_ = 0;
  length_ = 1;
  recent_.restart(misfit(now_.residual_norm));
}

void LeastSquares::differentiate() {
  search_.differentiate(now_);
  slope_ = 0;
  if (now_.gradient_norm == 0) return;
  // The estimate of |A| grows as the run goes on, and conjugate directions need one scale.
  if (rho_ == 0) norm_ = search_.stretch();
  preconditioned_ = (1 / norm_) * now_.negative_gradient;
  preconditioned_ *= 1 / norm_;
  if (is_scaled_) preconditioned_.scale_by(scales_.cwiseAbs2());
  WorkVector allowed = preconditioned_;
  search_.gauge.confine(now_.x, allowed);
  if (is_scaled_) allowed.scale_by(scales_.cwiseInverse());
  slope_ = allowed.norm() * norm_ * (norm_ / search_.stretch()) / now_.residual_norm;
}

double LeastSquares::rounding_error() {
  WorkVector terms = now_.x;
  terms.scale_by(search_.best.judge().column_norms());
  return search_.best.epsilon() * terms.norm() / 4;
}

bool LeastSquares::step() {
  if (slope_ == 0 || !(search_.gauge.has_cone() ? step_in_cone() : step_freely())) return false;
  differentiate();
  return true;
}

bool LeastSquares::step_freely() {
  const double rho = dot(now_.negative_gradient, preconditioned_);
  direction_ = preconditioned_ + (rho_ > 0 ? rho / rho_ : 0) * direction_;
  rho_ = rho;
  search_.run.apply(direction_, Ad_);
  const double curvature = search_.run.finite(Ad_.squared_norm());
  const double length = dot(now_.negative_gradient, direction_) / curvature;
  if (!(length > 0) || std::isinf(length)) return false;
  search_.note_stretch(std::sqrt(curvature) / direction_.norm());
  now_.x += length * direction_;
  now_.residual -= length * Ad_;
  return true;
}

bool LeastSquares::step_in_cone() {
  constexpr double sufficient_descent = 1e-4;
  constexpr double longest = 1e16;
  direction_ = length_ * preconditioned_;
  search_.gauge.confine(now_.x, direction_);
  search_.run.apply(direction_, Ad_);
  const double curvature = search_.run.finite(Ad_.squared_norm());
  const double descent = dot(now_.negative_gradient, direction_);
  if (!(descent > 0) || curvature == 0) return false;
  search_.note_stretch(std::sqrt(curvature) / direction_.norm());

  const double before = misfit(now_.residual_norm);
  recent_.push(before);
  const bool is_low_enough =
      before - ((1 - sufficient_descent) * descent) + (curvature / 2) <= recent_.worst();
  const double share = is_low_enough ? 1 : std::min(descent / curvature, 1.0);
  // A whole step is projected afresh, which leaves exact zeros.
  now_.x += is_low_enough ? length_ * preconditioned_ : share * direction_;
  search_.gauge.project_on_cone(now_.x);
  now_.residual -= share * Ad_;

  // Barzilai and Borwein's length, in the scaled columns.
  if (is_scaled_) direction_.scale_by(scales_.cwiseInverse());
  length_ = std::min(std::pow(search_.stretch() * direction_.norm(), 2) / curvature, longest);
  return true;
}

bool LeastSquares::equilibrate() {
  constexpr double uneven = 100;
  // A shorter column may be the rounding error of a zero one, and a fit would blow it up.
  constexpr double shortest = 1e-14;
  // Scaling entries commutes with the projection on a cone of signs, but not on any cone.
  if (is_scaled_ || !search_.gauge.has_separable_cone()) return false;
  const Vector<double>& norms = search_.best.judge().column_norms();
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
