#pragma once

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// Chooses the threshold t of a splitting method. A step moves x by up to t, and the subgradient
/// g = A'y by the misfit over t. So the best t is the distance that x has to go over the distance
/// that g has to go. The distances that the two went lately serve as estimates.
class Balance {
 public:
  Balance(WorkVector x, WorkVector subgradient)
      : x_(std::move(x)), subgradient_(std::move(subgradient)) {}

  /// That ratio since the last call, with g = scale * direction. NaN if neither has moved.
  double best_threshold(const WorkVector& x, double scale, const WorkVector& direction) {
    x_ -= x;
    subgradient_ -= scale * direction;
    const double ratio = x_.norm() / subgradient_.norm();
    x_ = x;
    subgradient_ = scale * direction;
    return ratio;
  }

 private:
  WorkVector x_;
  WorkVector subgradient_;
};

}  // namespace sparsop::detail
