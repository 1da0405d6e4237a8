#pragma once

#include <vector>

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// Lanczos's process, for a map H that is symmetric over the reals and positive semidefinite. After
/// k steps, H restricted to the Krylov space of the start is a tridiagonal k x k matrix, whose
/// eigenvalues, the Ritz values, approach the largest of H from below.
class Lanczos {
 public:
  /// With the whole basis it can form Ritz vectors, and keeps the basis orthogonal.
  enum class Keep : char { last_two_vectors, whole_basis };

  struct RitzPairs {
    /// Rising.
    Vector<double> values;
    /// |Hv - value v| for each Ritz vector v. An eigenvalue of H lies within that distance.
    Vector<double> errors;
    /// Column i has the coordinates of Ritz vector i in the basis.
    Matrix<double> coordinates;
  };

  Lanczos(LinearMap H, WorkVector start, Keep keep);

  /// Applies H once. Returns false if no further step is possible, because H maps the Krylov space
  /// into itself or has given NaN.
  bool step();

  /// O(k^2)
  double largest_ritz_value() const;
  RitzPairs ritz_pairs() const;
  /// Needs the whole basis.
  WorkVector ritz_vector(const RitzPairs& pairs, Index i) const;

 private:
  LinearMap H_;
  Keep keep_;
  std::vector<WorkVector> basis_;
  /// The next vector of the basis, before it is divided by its norm.
  WorkVector next_;
  double next_norm_;
  std::vector<double> diagonal_;
  std::vector<double> subdiagonal_;
};

/// Takes from v its parts along vectors that are orthonormal over the reals.
void orthogonalize_against(const std::vector<WorkVector>& basis, WorkVector& v);

}  // namespace sparsop::detail
