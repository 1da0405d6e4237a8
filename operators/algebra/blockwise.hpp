// Sums, rows and columns of blocks, and block diagonals. They differ only in whether the blocks
// share the rows, the columns, both or neither.
#pragma once

#include <vector>

#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/algebra/scaling.hpp>

namespace sparsop {

namespace detail {

enum class Layout : char { sum, hcat, vcat, block_diag };

/// Where each block lies in the whole operator.
class Placement {
 public:
  Signature prepare(Layout layout, Parts parts);

  template <class T, class RunChild>
  void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) const {
    const bool shares_output = action.adjoint ? shares_cols_ : shares_rows_;
    Action next = action;
    for (const Place& place : places_) {
      const Extent in = action.adjoint ? place.rows : place.cols;
      const Extent out = action.adjoint ? place.cols : place.rows;
      run_child(place.child, next, x.middle_rows(in.first, in.size),
                y.middle_rows(out.first, out.size));
      if (shares_output) next = action.adding();
    }
  }

 private:
  struct Extent {
    Index first = 0;
    Index size = 0;
  };
  struct Place {
    std::size_t child = 0;
    Extent rows;
    Extent cols;
  };

  /// In the order in which they run.
  std::vector<Place> places_;
  bool shares_rows_ = false;
  bool shares_cols_ = false;
};

Notation layout_notation(Layout layout);
std::optional<PseudoInverse> block_diag_pseudo_inverse(const OperatorList& blocks);

template <Layout Kind>
struct BlockwiseRule : Placement {
  static constexpr bool complex_valued = false;
  Signature prepare(Parts parts) { return Placement::prepare(Kind, parts); }
  static Notation notation() { return layout_notation(Kind); }
  static std::optional<PseudoInverse> pseudo_inverse(const OperatorList& blocks)
    requires(Kind == Layout::block_diag)
  {
    return block_diag_pseudo_inverse(blocks);
  }
};

template <Layout Kind, Operand... A>
auto lay_out(A&&... blocks) {
  return combine<BlockwiseRule<Kind>>(std::forward<A>(blocks)...);
}

}  // namespace detail

template <class A, class B>
  requires detail::OperandPair<A, B>
auto operator+(A&& left, B&& right) {
  return detail::lay_out<detail::Layout::sum>(std::forward<A>(left), std::forward<B>(right));
}

template <class A, class B>
  requires detail::OperandPair<A, B>
auto operator-(A&& left, B&& right) {
  return std::forward<A>(left) + -detail::as_expression(std::forward<B>(right));
}

/// [A, B, ...], side by side.
template <Operand... A>
auto hcat(A&&... blocks) {
  return detail::lay_out<detail::Layout::hcat>(std::forward<A>(blocks)...);
}

/// [A; B; ...], one above another.
template <Operand... A>
auto vcat(A&&... blocks) {
  return detail::lay_out<detail::Layout::vcat>(std::forward<A>(blocks)...);
}

/// Blocks of any shape down the diagonal.
template <Operand... A>
auto block_diag(A&&... blocks) {
  return detail::lay_out<detail::Layout::block_diag>(std::forward<A>(blocks)...);
}

// Sums and block operators from lists whose length is known only at run time.
Operator sum(std::vector<Operator> terms);
Operator hcat(std::vector<Operator> blocks);
Operator vcat(std::vector<Operator> blocks);
Operator block_diag(std::vector<Operator> blocks);

/// [A, B; C, D] from {{A, B}, {C, D}}. Each row of blocks may be split in its own way.
Operator block_array(const std::vector<std::vector<Operator>>& rows);

}  // namespace sparsop
