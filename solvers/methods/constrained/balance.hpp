#pragma once

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// A splitting method with threshold t moves x by up to t in a step, and the subgradient g = A'y by
/// the misfit over t. It is quickest where t is the ratio of the distances that the two have to go,
/// for which the distances that they went lately stand in.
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
