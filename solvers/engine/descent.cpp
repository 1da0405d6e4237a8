#include <sparsop/solvers/engine/descent.hpp>

namespace sparsop::detail {

Descent::Descent(Search& search, Iterate start)
    : search_(search),
      data_(search.b),
      now_(std::move(start)),
      target_(search.zeros_like_x()),
      target_residual_(search.zeros_like_b()),
      direction_(target_),
      Ad_(target_residual_) {}

bool Descent::try_point(const WorkVector& point) {
  target_ = point;
  return measure_target();
}

bool Descent::try_projected(double length, double tau) {
  target_ = now_.x + length * now_.negative_gradient;
  search_.gauge.project(target_, tau);
  return measure_target();
}

bool Descent::try_shrunk(double length, double threshold) {
  target_ = now_.x + length * now_.negative_gradient;
  search_.gauge.prox(target_, threshold);
  return measure_target();
}

// The residual is computed from the trial point, not updated, so that rounding cannot build up.
bool Descent::measure_target() {
  direction_ = target_ - now_.x;
  trial_ = {.squared_length = direction_.squared_norm(), .residual_norm = now_.residual_norm};
  if (trial_.squared_length == 0) return false;
  trial_.residual_norm = search_.A.residual(data_, target_, target_residual_);
  Ad_ = now_.residual - target_residual_;
  trial_.descent = dot(now_.negative_gradient, direction_);
  trial_.curvature = Ad_.squared_norm();
  if (is_measurable())
    search_.raise_norm_lower_bound(std::sqrt(trial_.curvature / trial_.squared_length));
  return true;
}

double Descent::residual_norm_at(double share) const {
  const double squared = ((1 - share) * now_.residual_norm * now_.residual_norm) +
                         (share * trial_.residual_norm * trial_.residual_norm) -
                         (share * (1 - share) * trial_.curvature);
  return std::sqrt(std::max(squared, 0.0));
}

double Descent::value_at(double share) {
  if (share == 1) return search_.gauge.value(target_);
  if (between_.size() == 0) between_ = search_.zeros_like_x();
  between_ = now_.x + share * direction_;
  return search_.gauge.value(between_);
}

double Descent::trial_objective(double lambda) {
  return penalized_objective(trial_.residual_norm, lambda, value_at(1));
}

bool Descent::descends_below(double reference) const {
  constexpr double sufficient_descent = 1e-4;
  return trial_.curvature == 0 ||
         misfit(trial_.residual_norm) <=
             reference - (sufficient_descent * trial_.descent) + objective_rounding(0);
}

void Descent::accept(double share) {
  if (share == 1) {
    std::swap(now_.x, target_);
    std::swap(now_.residual, target_residual_);
  } else {
    now_.x += share * direction_;
    now_.residual -= share * Ad_;
  }
  search_.differentiate(now_);
}

void Descent::jump_to(const WorkVector& point) {
  now_.x = point;
  search_.A.residual(data_, now_.x, now_.residual);
  search_.differentiate(now_);
}

void Descent::change_data(const WorkVector& data) {
  now_.residual = data - data_ + now_.residual;
  data_ = data;
  search_.differentiate(now_);
}

double Descent::first_length() const {
  return search_.norm_lower_bound() > 0
             ? 1 / (search_.norm_lower_bound() * search_.norm_lower_bound())
             : 0;
}

double Descent::spectral_length(double previous, double curvature) const {
  double length =
      is_measurable() && curvature > 0 ? trial_.squared_length / curvature : 2 * previous;
  // A much longer step would leave no digits of x for the projection to bring back.
  const double size = now_.x.norm();
  if (size > 0 && now_.gradient_norm > 0) {
    length = std::min(length, size / (now_.gradient_norm * std::sqrt(data_.epsilon())));
  }
  return std::min(length, data_.is_single() ? 1e38 : 1e300);
}

double Descent::objective_rounding(double lambda) const {
  return (search_.residual_rounding() * now_.residual_norm) +
         (4 * data_.epsilon() * lambda * now_.value);
}

// With y = s r for s = min(1, lambda / polar), and <b, r> = |r|^2 + <x, A'r>.
double penalized_gap(const Iterate& iterate, double lambda) {
  const double scale = iterate.polar > lambda ? lambda / iterate.polar : 1;
  const double gap = (0.5 * std::pow((1 - scale) * iterate.residual_norm, 2)) +
                     (lambda * iterate.value) - (scale * dot(iterate.x, iterate.negative_gradient));
  return gap / penalized_objective(iterate.residual_norm, lambda, iterate.value);
}

}  // namespace sparsop::detail
