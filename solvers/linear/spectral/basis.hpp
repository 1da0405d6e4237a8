#pragma once

#include <vector>

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// Orthonormal vectors in double precision, which grow by Gram-Schmidt.
class Basis {
 public:
  Basis(const Space& space, bool is_complex) : zero_(WorkVector::zeros(space, is_complex)) {}

  const std::vector<WorkVector>& vectors() const { return vectors_; }
  Index size() const { return std::ssize(vectors_); }
  const WorkVector& zero() const { return zero_; }

  /// Removes from x its part in the span.
  void deflate(WorkVector& x) const {
    for (const WorkVector& q : vectors_) x -= inner(q, x) * q;
  }

  /// Adds the new direction of x, if that is longer than `negligible`.
  bool extend(WorkVector x, double negligible) {
    deflate(x);
    deflate(x);  // Once leaves the rounding error of what was removed.
    const double length = x.safe_norm();
    if (!(length > negligible) || normalize_by(length, x) == 0) return false;
    vectors_.push_back(std::move(x));
    return true;
  }

  void truncate(Index count) { vectors_.resize(count); }

  /// The span must not be the whole space yet.
  void extend_at_random(Random& random) {
    WorkVector x = zero_;
    do {
      x.set_random(random);
    } while (!extend(x, 1e-3));
  }

 private:
  WorkVector zero_;
  std::vector<WorkVector> vectors_;
};

}  // namespace sparsop::detail
