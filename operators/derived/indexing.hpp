// Choosing, deleting and replacing rows and columns. Indices start at 0.
#pragma once

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/operators/leaves/restriction.hpp>

namespace sparsop {

/// A(rows, :). Indices may come in any order, and repeat.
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

/// A(rows, cols)
template <Operand A>
auto submatrix(A&& op, IndexList rows, IndexList cols) {
  return restrict_cols(restrict_rows(std::forward<A>(op), std::move(rows)), std::move(cols));
}

/// A without the listed rows. The others keep their order, and repeats are harmless.
template <Operand A>
auto remove_rows(A&& op, const IndexList& rows) {
  IndexList kept = detail::complement("remove_rows", rows, op.rows());
  return restrict_rows(std::forward<A>(op), std::move(kept));
}

template <Operand A>
auto remove_cols(A&& op, const IndexList& cols) {
  IndexList kept = detail::complement("remove_cols", cols, op.cols());
  return restrict_cols(std::forward<A>(op), std::move(kept));
}

namespace detail {
Operator replaced(const Operator& A, const IndexList& rows, const IndexList& cols,
                  const Operator& B);
}  // namespace detail

/// A with entry (rows[a], cols[b]) replaced by B(a, b); A itself stays as it is. B has the size of
/// the selection, or is 1 x 1 and fills it. Indices past the edge enlarge the result, with zeros in
/// the other new places. Indices may not repeat.
template <Operand A, Operand B>
auto assign(A&& op, const IndexList& rows, const IndexList& cols, B&& block) {
  constexpr bool is_complex =
      detail::ExpressionOf<A>::complex_valued || detail::ExpressionOf<B>::complex_valued;
  const Operator whole = std::forward<A>(op);
  return detail::Named<is_complex>(fmt::format("assign({})", detail::short_name(whole)),
                                   detail::replaced(whole, rows, cols, std::forward<B>(block)));
}

}  // namespace sparsop
