#pragma once

#include <sparsop/solvers/engine/descent.hpp>
#include <sparsop/solvers/methods/penalized/fpc.hpp>

namespace sparsop::detail {

/// FPC's sequence of penalties, from just below the one that keeps x where it is down to lambda.
class Continuation {
 public:
  Continuation(const Iterate& start, double lambda, const FpcBbParameters& own)
      : own_(own), last_(lambda), penalty_(std::max(0.99 * start.polar / own.reduction, lambda)) {}

  double penalty() const { return penalty_; }
  bool is_last() const { return penalty_ == last_; }

  /// Moves to the next penalty if the path's last step ended a stage, and returns whether it did.
  /// `polar` is that of the gradient.
  bool advance(const Descent& path, double polar) {
    if (is_last()) return false;
    const double moved = std::sqrt(path.trial().squared_length);
    // The rule is looser for early stages, but no looser than this where lambda is tiny or 0.
    const double looseness = std::sqrt(penalty_ / std::max(last_, 1e-8 * penalty_));
    const bool is_over = polar <= (1 + own_.gradient_tolerance) * penalty_ &&
                         moved <= own_.step_tolerance * looseness * path.now().x.norm();
    if (!is_over && moved > 0) return false;
    penalty_ = std::max(penalty_ / own_.reduction, last_);
    return true;
  }

 private:
  FpcBbParameters own_;
  double last_;
  double penalty_;
};

}  // namespace sparsop::detail
