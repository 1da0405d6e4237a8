#pragma once

#include <sparsop/solvers/engine/descent.hpp>

namespace sparsop::detail {

/// The step of FPC-BB, for lambda k(x) + max(|r| - slack, 0)^2 / 2: shrinkage with Barzilai and
/// Borwein's length, then the nonmonotone line search of Zhang and Hager (2004). Two products.
class SpectralShrinkage {
 public:
  /// The path must outlive it. Without slack, the objective is that of the lambda form.
  explicit SpectralShrinkage(Descent& path, double slack = 0)
      : path_(path), slack_(slack), length_(path.first_length()) {}

  /// Begins a new problem from where the path stands.
  void restart(double lambda);
  /// Returns false, at no cost, if x is a fixed point.
  bool step();

  double lambda() const { return lambda_; }
  double objective() const { return objective_at(path_.now().residual_norm, path_.now().value); }
  /// The share of r that lies beyond the slack, and so scales the gradient.
  double excess_share() const;
  /// |d| / length for the last step: a gradient's norm, which vanishes only at the solution.
  double stationarity() const { return stationarity_; }

 private:
  double objective_at(double residual_norm, double value) const {
    return penalized_objective(std::max(residual_norm - slack_, 0.0), lambda_, value);
  }

  Descent& path_;
  double slack_;
  double length_;
  double lambda_ = 0;
  double stationarity_ = 0;
  /// A running average of the objective, and the sum of its weights.
  double reference_ = 0;
  double weight_ = 0;
};

}  // namespace sparsop::detail
