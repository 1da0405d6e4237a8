#pragma once

#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop {

namespace detail {

class ReshapeRule {
 public:
  static constexpr bool complex_valued = false;
  static constexpr bool unwritten = true;

  ReshapeRule(Shape input, Shape output) : input_(std::move(input)), output_(std::move(output)) {}

  Signature prepare(Parts parts) const;
  static Notation notation() { return {.label = "with_shapes"}; }
  std::optional<PseudoInverse> pseudo_inverse(const OperatorList& children) const;

  template <class T, class RunChild>
  static void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) {
    run_child(0, action, x, y);
  }

 private:
  Shape input_;
  Shape output_;
};

}  // namespace detail

/// The same matrix, between arrays of these shapes. An empty shape leaves that side as it is.
template <Operand A>
auto with_shapes(A&& op, Shape input, Shape output = {}) {
  return detail::wrap(detail::ReshapeRule(std::move(input), std::move(output)),
                      detail::as_expression(std::forward<A>(op)));
}

SPARSOP_COMPILED_MODEL(detail::OverHandle<detail::ReshapeRule>);

}  // namespace sparsop
