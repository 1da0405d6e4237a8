// The scalar in which a solver works, and b in that scalar.
#pragma once

#include <sparsop/base/array.hpp>
#include <sparsop/base/data.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// A solver works in b's precision, on complex vectors if b is complex or A's type says so.
template <Operand A, NumericData B>
using SolverScalar = ComplexIf<ExpressionOf<A>::complex_valued, StoredScalar<ScalarOf<B>>>;

template <Operand A, NumericData B>
Matrix<SolverScalar<A, B>> data_matrix(const B& b) {
  return as_eigen(b).template cast<SolverScalar<A, B>>();
}

template <Operand A, NumericData B>
Vector<SolverScalar<A, B>> data_vector(const B& b) {
  const auto& values = as_eigen(b);
  require(values.cols() == 1, "b must be one column, but it is {} x {}", values.rows(),
          values.cols());
  return values.col(0).template cast<SolverScalar<A, B>>();
}

}  // namespace sparsop::detail
