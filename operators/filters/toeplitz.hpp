// Matrices that are constant along their diagonals. A product costs O(n log n).
#pragma once

#include <sparsop/operators/filters/convolution.hpp>

namespace sparsop {

struct ToeplitzOptions {
  /// Divide each column by its norm.
  bool normalized = false;
};

namespace detail {
Operator toeplitz_of(const Array& first_column, const Array& first_row, ToeplitzOptions options);
Operator circulant_of(const Array& first_column, ToeplitzOptions options);
}  // namespace detail

/// T(j, k) = first_column[j - k] on and below the diagonal, and first_row[k - j] above it.
template <class C, class R>
auto toeplitz(const Eigen::MatrixBase<C>& first_column, const Eigen::MatrixBase<R>& first_row,
              ToeplitzOptions options = {}) {
  using S =
      detail::ComplexIf<ComplexScalar<typename C::Scalar> || ComplexScalar<typename R::Scalar>,
                        double>;
  return detail::typed_for<S>(detail::toeplitz_of(first_column, first_row, options));
}

/// The first row is the conjugate of the first column, so a real diagonal makes it Hermitian.
template <class C>
auto toeplitz(const Eigen::MatrixBase<C>& first_column, ToeplitzOptions options = {}) {
  return toeplitz(first_column, first_column.conjugate(), options);
}

/// T(j, k) = first_column[(j - k) mod n]: cyclic convolution with the first column.
template <class C>
auto circulant(const Eigen::MatrixBase<C>& first_column, ToeplitzOptions options = {}) {
  return detail::typed_for<typename C::Scalar>(detail::circulant_of(first_column, options));
}

}  // namespace sparsop
