#include <sparsop/solvers/methods/penalized/shrinkage.hpp>

namespace sparsop::detail {

void SpectralShrinkage::restart(double lambda) {
  lambda_ = lambda;
  reference_ = objective();
  weight_ = 1;
}

double SpectralShrinkage::excess_share() const {
  const double residual = path_.now().residual_norm;
  if (slack_ == 0) return 1;
  return residual > slack_ ? 1 - (slack_ / residual) : 0;
}

bool SpectralShrinkage::step() {
  constexpr double sufficient_descent = 1e-3;
  constexpr double memory = 0.85;
  constexpr int most_halvings = 40;

  const double excess_before = excess_share();
  stationarity_ = 0;
  if (!path_.try_shrunk(excess_before * length_, lambda_ * length_)) return false;
  const Descent::Trial& trial = path_.trial();
  stationarity_ = std::sqrt(trial.squared_length) / length_;

  double share = 1;
  double value = path_.value_at(1);
  const double promise = (excess_before * trial.descent) + (lambda_ * (path_.now().value - value));
  const double ceiling = reference_ + path_.objective_rounding(lambda_);
  for (int halving = 0; halving < most_halvings; ++halving) {
    const double reached = objective_at(path_.residual_norm_at(share), value);
    if (reached <= ceiling - (sufficient_descent * share * promise)) break;
    share /= 2;
    value = path_.value_at(share);
  }
  path_.accept(share);

  // <dx, dg> / share^2, where the gradient is -excess A'r.
  const double excess = excess_share();
  const double curvature =
      (excess * trial.curvature) + ((excess_before - excess) * trial.descent / share);
  length_ = path_.spectral_length(length_, curvature);
  const double kept = memory * weight_;
  weight_ = kept + 1;
  reference_ = ((kept * reference_) + objective()) / weight_;
  return true;
}

}  // namespace sparsop::detail
