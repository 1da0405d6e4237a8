// The scalar in which a solver works, and b in that scalar.
#pragma once

#include <sparsop/base/array.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// A solver works in b's precision, on complex vectors if b is complex or A's type says so.
template <Operand A, class B>
using SolverScalar = ComplexIf<ExpressionOf<A>::complex_valued, StoredScalar<typename B::Scalar>>;

template <Operand A, class B>
Matrix<SolverScalar<A, B>> data_matrix(const Eigen::MatrixBase<B>& b) {
  return b.template cast<SolverScalar<A, B>>();
}

template <Operand A, class B>
Vector<SolverScalar<A, B>> data_vector(const Eigen::MatrixBase<B>& b) {
  require(b.cols() == 1, "b must be one column, but it is {} x {}", b.rows(), b.cols());
  return b.col(0).template cast<SolverScalar<A, B>>();
}

}  // namespace sparsop::detail
