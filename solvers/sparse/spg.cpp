#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/solvers/sparse/spg.hpp>

namespace sparsop::detail {
namespace {

/// The share of the first-order decrease that Armijo's condition demands.
constexpr double sufficient_descent = 1e-4;
constexpr int most_curvilinear_retries = 10;

}  // namespace

template <Scalar T>
Spg<T>::Spg(Run& run, const Vector<T>& b, Gauge gauge, Index memory, LineSearch line_search)
    : run_(run),
      b_(b),
      gauge_(std::move(gauge)),
      line_search_(line_search),
      norm_b_(run.range().norm(b)),
      x_(run.domain().size()),
      residual_(b.size()),
      downhill_(x_.size()),
      trial_x_(x_.size()),
      trial_residual_(b.size()),
      direction_(x_.size()),
      image_(b.size()),
      recent_(memory) {}

template <Scalar T>
void Spg<T>::start_from_zero() {
  x_.setZero();
  residual_ = b_;
  std::ranges::fill(recent_, 0);
  adopt_residual();
  run_.check_magnitude("A'b", run_.domain(), downhill_);
  // Of the order of 1 / |A|^2, so that the iterates do not depend on the units of A.
  step_length_ = operator_norm_ > 0 ? 1 / (operator_norm_ * operator_norm_) : 0;
}

template <Scalar T>
void Spg<T>::start_from(const Vector<T>& x, double tau) {
  x_ = x;
  gauge_.project(run_.domain(), as_output(x_), tau);
  run_.residual(b_, x_, residual_);
  std::ranges::fill(recent_, 0);
  adopt_residual();
}

template <Scalar T>
void Spg<T>::adopt_residual() {
  run_.apply_adjoint(residual_, downhill_);
  residual_norm_ = run_.range().norm(residual_);
  downhill_norm_ = run_.finite(run_.domain().norm(downhill_));
  x_norm_ = run_.domain().norm(x_);
  polar_ = gauge_.polar(run_.domain(), as_input(downhill_));
  if (residual_norm_ > 0)
    operator_norm_ = std::max(operator_norm_, downhill_norm_ / residual_norm_);
  recent_[steps_++ % recent_.size()] = 0.5 * residual_norm_ * residual_norm_;
}

template <Scalar T>
bool Spg<T>::step(double tau) {
  Trial trial;
  if (!try_step(step_length_, tau, trial)) return false;
  if (line_search_ == LineSearch::curvilinear) {
    for (int retry = 1; retry <= most_curvilinear_retries && !descends_enough(trial); ++retry) {
      if (!run_.affords(2) || !try_step(std::ldexp(step_length_, -retry), tau, trial)) return false;
    }
  }

  if (descends_enough(trial)) {
    x_.swap(trial_x_);
    residual_.swap(trial_residual_);
  } else {  // f is a parabola along d, so go straight to its lowest point.
    const auto share = static_cast<RealOf<T>>(std::clamp(trial.descent / trial.curvature, 0., 1.));
    x_ += share * direction_;
    residual_ -= share * image_;
  }
  adopt_residual();
  choose_step_length(trial);
  return true;
}

// The residual is computed from the trial point, not updated, so that rounding cannot build up.
template <Scalar T>
bool Spg<T>::try_step(double length, double tau, Trial& trial) {
  trial_x_ = x_ + (static_cast<RealOf<T>>(length) * downhill_);
  gauge_.project(run_.domain(), as_output(trial_x_), tau);
  direction_ = trial_x_ - x_;
  trial.squared_length = run_.domain().squared_norm(direction_);
  if (trial.squared_length == 0) return false;
  trial.residual_norm = run_.residual(b_, trial_x_, trial_residual_);
  image_ = residual_ - trial_residual_;
  trial.descent = run_.domain().dot(downhill_, direction_);
  trial.curvature = run_.range().squared_norm(image_);
  return true;
}

// The nonmonotone condition of Grippo, Lampariello and Lucidi: below the worst of the recent f.
template <Scalar T>
bool Spg<T>::descends_enough(const Trial& trial) const {
  const double value = 0.5 * trial.residual_norm * trial.residual_norm;
  const double rounding = residual_noise() * residual_norm_;
  return trial.curvature == 0 ||
         value <= std::ranges::max(recent_) - (sufficient_descent * trial.descent) + rounding;
}

// Barzilai and Borwein's <dx, dx> / <dx, dg>, which for this f is |d|^2 / |A d|^2.
template <Scalar T>
void Spg<T>::choose_step_length(const Trial& trial) {
  if (std::sqrt(trial.curvature) > residual_noise()) {
    step_length_ = trial.squared_length / trial.curvature;
    operator_norm_ = std::max(operator_norm_, 1 / std::sqrt(step_length_));
  } else {  // The step was too short to measure.
    step_length_ *= 2;
  }
  // A much longer step would leave no digits of x for the projection to bring back.
  if (x_norm_ > 0 && downhill_norm_ > 0) {
    step_length_ = std::min(step_length_, x_norm_ / (downhill_norm_ * std::sqrt(epsilon<T>)));
  }
  step_length_ = std::min<double>(step_length_, std::numeric_limits<RealOf<T>>::max());
}

template <Scalar T>
double Spg<T>::residual_noise() const {
  return 2 * epsilon<T> * norm_b_;
}

template <Scalar T>
bool Spg<T>::at_least_squares() const {
  const double rounding = 16 * epsilon<T> * (norm_b_ + (operator_norm_ * x_norm_));
  return downhill_norm_ <=
         operator_norm_ * std::min(rounding, std::sqrt(epsilon<T>) * residual_norm_);
}

#define SPARSOP_INSTANTIATE(T) template class Spg<T>;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
