#pragma once

#include <sparsop/base/blocks.hpp>
#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop {

namespace detail {

class PowerRule {
 public:
  static constexpr bool complex_valued = false;

  explicit PowerRule(Index exponent) : exponent_(exponent) {}
  Signature prepare(Parts parts) const;
  Notation notation() const;
  std::optional<PseudoInverse> pseudo_inverse(const OperatorList& children) const;

  template <class T, class RunChild>
  void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) const {
    if (exponent_ == 0) {
      action.add ? add_block<T>(x, y) : copy_block<T>(x, y);
      return;
    }
    const Scratch<T> even(x.rows, x.cols);
    const Scratch<T> odd(x.rows, x.cols);
    for (Index step = 1; step < exponent_; ++step) {
      const OutBlock<T> result = (step % 2 == 0 ? even : odd).block();
      run_child(0, action.overwriting(), x, result);
      x = result;
    }
    run_child(0, action, x, y);
  }

 private:
  Index exponent_;
};

}  // namespace detail

/// A^p for a square A and p >= 0, at the cost of p products. A^-p is power(inv(A), p).
template <Operand A, std::integral Exponent>
auto power(A&& op, Exponent p) {
  return detail::wrap(detail::PowerRule(p), detail::as_expression(std::forward<A>(op)));
}

SPARSOP_COMPILED_MODEL(detail::OverHandle<detail::PowerRule>);

}  // namespace sparsop
