#pragma once

#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop {

namespace detail {

struct AdjointRule {
  static constexpr bool complex_valued = false;

  static Signature prepare(Parts parts) {
    Signature signature = parts[0].signature;
    std::swap(signature.range, signature.domain);
    std::swap(signature.structure.row_gram, signature.structure.column_gram);
    signature.capabilities.skips_zeros = false;
    return signature;
  }

  static Notation notation() {
    return {.label = "adjoint", .close = "'", .children_binding = Binding::atom};
  }

  static std::optional<PseudoInverse> pseudo_inverse(const OperatorList& children);

  template <class T, class RunChild>
  static void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) {
    run_child(0, {.adjoint = !action.adjoint, .add = action.add}, x, y);
  }
};

}  // namespace detail

/// A', the conjugate transpose. The adjoint of an adjoint is the operator itself, type included.
template <Operand A>
auto adjoint(A&& op) {
  if constexpr (detail::is_node<detail::AdjointRule, std::remove_cvref_t<A>>) {
    return boost::hana::at_c<0>(op.children());
  } else {
    return detail::wrap(detail::AdjointRule(), detail::as_expression(std::forward<A>(op)));
  }
}

SPARSOP_COMPILED_MODEL(detail::OverHandle<detail::AdjointRule>);

}  // namespace sparsop
