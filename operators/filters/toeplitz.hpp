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
template <NumericData C, NumericData R>
auto toeplitz(const C& first_column, const R& first_row, ToeplitzOptions options = {}) {
  constexpr bool is_complex =
      ComplexScalar<detail::ScalarOf<C>> || ComplexScalar<detail::ScalarOf<R>>;
  return detail::typed_for<detail::ComplexIf<is_complex, double>>(
      detail::toeplitz_of(Array(first_column), Array(first_row), options));
}

/// The first row is the conjugate of the first column, so a real diagonal makes it Hermitian.
template <NumericData C>
auto toeplitz(const C& first_column, ToeplitzOptions options = {}) {
  return toeplitz(first_column, detail::as_eigen(first_column).conjugate(), options);
}

/// T(j, k) = first_column[(j - k) mod n]: cyclic convolution with the first column.
template <NumericData C>
auto circulant(const C& first_column, ToeplitzOptions options = {}) {
  return detail::typed_for<detail::ScalarOf<C>>(detail::circulant_of(Array(first_column), options));
}

}  // namespace sparsop
