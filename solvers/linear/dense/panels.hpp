// Dense work that takes seconds, in panels. Between two panels each function calls a checkpoint,
// which ends the work by throwing if the time is up or the user has interrupted.
#pragma once

#include <functional>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

using Checkpoint = std::function<void()>;

/// Adds the lower triangle of root root' to the top left corner of `sum`.
void add_gram(const Matrix<double>& root, Matrix<double>& sum, const Checkpoint& checkpoint);

/// Replaces the lower triangle by Cholesky's factor. Returns false if a pivot is not positive.
bool factor_cholesky(Matrix<double>& matrix, const Checkpoint& checkpoint);

/// Orthonormal columns that span those of the matrix, by QR with column pivoting. It stops at the
/// first pivot that is no larger than `negligible`.
Matrix<double> range_basis(Matrix<double> matrix, double negligible, const Checkpoint& checkpoint);

/// c = a' b
void multiply_transposed(const Matrix<double>& a, const Matrix<double>& b, OutBlock<double> c,
                         const Checkpoint& checkpoint);

}  // namespace sparsop::detail
