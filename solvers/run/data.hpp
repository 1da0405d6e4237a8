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

/// From one column, or from one array of the shape of A's range.
template <Operand A, NumericData B>
Vector<SolverScalar<A, B>> data_vector(const Space& range, const B& b) {
  const auto& values = as_eigen(b);
  if (values.cols() != 1 && !range.is_one_array(values.rows(), values.cols())) {
    fail("b must be one column{}, but it is {} x {}",
         range.is_flat() ? "" : " or an array of the output's shape" + shape_note(range),
         values.rows(), values.cols());
  }
  Vector<SolverScalar<A, B>> entries(values.size());
  OutBlock<SolverScalar<A, B>>{entries.data(), values.rows(), values.cols(), values.rows()}
      .matrix() = values.template cast<SolverScalar<A, B>>();
  return entries;
}

}  // namespace sparsop::detail
