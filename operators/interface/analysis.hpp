// Questions about an operator that only its products can answer.
#pragma once

#include <cstdint>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {

struct DotTestOptions {
  /// Raise it to about 1e-5 for an operator that computes in single precision.
  double tolerance = 1e-10;
  std::uint64_t seed = 0;
};

struct DotTest {
  bool passed = false;
  /// The largest |<Ax, y> - <x, A'y>| / (|Ax| |y| + |x| |A'y|) over the trials.
  double error = 0;

  explicit operator bool() const { return passed; }
};

/// Tests on random vectors, real and complex, that the adjoint belongs to the forward map.
DotTest dot_test(const Operator& A, const DotTestOptions& options = {});

struct NormEstimateOptions {
  /// Stop once an iteration changes the estimate by at most this, relatively.
  double tolerance = 1e-6;
  /// Each costs two products.
  Index max_iterations = 100;
  std::uint64_t seed = 0;
};

/// The spectral norm: exact where AA' or A'A is known to be cI, and otherwise an estimate from
/// below by Lanczos's process on A'A. For a bound from above, see Structure::norm_bound.
double norm_estimate(const Operator& A, const NormEstimateOptions& options = {});

/// Whether A = A', judged by one product each way with a random vector.
bool is_hermitian(const Operator& A, const DotTestOptions& options = {});

namespace detail {
template <class T>
Matrix<T> dense_matrix(const Operator& A);
template <class T>
Vector<T> diagonal_entries(const Operator& A);
}  // namespace detail

/// The operator's entries, in the precision of T. They are complex if T is, or if A's type says so.
template <Scalar T = double, OperatorExpression E>
auto dense(const E& A) {
  return detail::dense_matrix<detail::ComplexIf<E::complex_valued, T>>(A);
}

/// The main diagonal, at the cost of a product for each entry.
template <Scalar T = double, OperatorExpression E>
auto diagonal(const E& A) {
  return detail::diagonal_entries<detail::ComplexIf<E::complex_valued, T>>(A);
}

/// The sum of each row, and of each column, at the cost of one product.
template <Scalar T = double, OperatorExpression E>
auto row_sums(const E& A) {
  return A * Vector<T>::Ones(A.cols());
}
template <Scalar T = double, OperatorExpression E>
auto column_sums(const E& A) {
  Vector<detail::ComplexIf<E::complex_valued, T>> sums(A.cols());
  A.apply_adjoint(Vector<T>::Ones(A.rows()), sums);
  sums = sums.conjugate();
  return sums;
}

}  // namespace sparsop
