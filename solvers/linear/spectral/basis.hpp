#pragma once

#include <vector>

#include <sparsop/base/random.hpp>
#include <sparsop/solvers/linear/krylov/common.hpp>

namespace sparsop::detail {

/// Orthonormal vectors, which grow by Gram-Schmidt.
template <Scalar T>
class Basis {
 public:
  explicit Basis(Space space) : space_(std::move(space)) {}

  const std::vector<Vector<T>>& vectors() const { return vectors_; }
  Index size() const { return std::ssize(vectors_); }

  /// Removes from x its part in the span.
  void deflate(Vector<T>& x) const {
    for (const Vector<T>& q : vectors_) add_scaled<T>(-space_.inner(q, x), q, x);
  }

  /// Adds the new direction of x, if that is longer than `negligible`.
  bool extend(Vector<T> x, double negligible) {
    deflate(x);
    deflate(x);  // Once leaves the rounding error of what was removed.
    const double length = safe_norm(space_, x);
    if (!(length > negligible) || normalize_by(length, x) == 0) return false;
    vectors_.push_back(std::move(x));
    return true;
  }

  void truncate(Index count) { vectors_.resize(count); }

  /// The span must not be the whole space yet.
  void extend_at_random(Random& random) {
    while (!extend(random.normal_vector<T>(space_.size()), 1e-3)) {
    }
  }

 private:
  Space space_;
  std::vector<Vector<T>> vectors_;
};

}  // namespace sparsop::detail
