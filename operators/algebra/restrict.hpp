// Chosen rows and columns of an operator. Indices start at 0 and may repeat, in any order.
#pragma once

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/leaves/restriction.hpp>

namespace sparsop {

/// A(rows, :)
template <Operand A>
auto restrict_rows(A&& op, IndexList rows) {
  auto keep = restriction(op.rows(), std::move(rows));
  return std::move(keep) * detail::as_expression(std::forward<A>(op));
}

/// A(:, cols)
template <Operand A>
auto restrict_cols(A&& op, IndexList cols) {
  auto keep = restriction(op.cols(), std::move(cols));
  return std::forward<A>(op) * adjoint(std::move(keep));
}

}  // namespace sparsop
