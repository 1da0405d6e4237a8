// Singular values of a stored matrix, in double precision.
#pragma once

#include <functional>
#include <optional>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// left * diag(values) * right_adjoint, with falling values.
template <Scalar T>
struct Svd {
  Matrix<T> left;
  Vector<double> values;
  Matrix<T> right_adjoint;
};

template <Scalar T>
Svd<T> full_svd(Matrix<T> entries, bool with_vectors);

/// Multiplies the factors out, into a matrix of the right size.
template <Scalar T>
void compose(Svd<T> svd, Matrix<T>& entries);

/// From the leading values as known so far, the level below which no more are wanted.
using Cut = std::function<double(const Vector<double>&)>;

/// The triplets above the cut; or nothing, if they are so many that a full SVD costs less.
template <Scalar T>
std::optional<Svd<T>> leading_svd(const Matrix<T>& entries, const Cut& cut);

/// The spectral norm, too high by up to 1e-10; or nothing, if a full SVD costs less.
template <Scalar T>
std::optional<double> largest_singular_value(const Matrix<T>& entries);

}  // namespace sparsop::detail
