#pragma once

#include <sparsop/base/blocks.hpp>
#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop {

namespace detail {

Signature scaled_signature(Complex factor, bool is_complex, const Part& part);
Notation scaled_notation(Complex factor);
std::optional<PseudoInverse> scaled_pseudo_inverse(Complex factor, const Operator& op);

/// Factor is double or Complex.
template <class Factor>
class ScalingRule {
 public:
  static constexpr bool complex_valued = ComplexScalar<Factor>;

  explicit ScalingRule(Factor factor) : factor_(factor) {}
  Factor factor() const { return factor_; }

  Signature prepare(Parts parts) {
    commutes_ = !(complex_valued && parts[0].structure().real_linear);
    return scaled_signature(factor_, complex_valued, parts[0]);
  }

  Notation notation() const { return scaled_notation(factor_); }
  std::optional<PseudoInverse> pseudo_inverse(const OperatorList& children) const {
    return scaled_pseudo_inverse(factor_, children[0]);
  }

  template <class T, class RunChild>
  void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) const {
    const Complex factor = action.adjoint ? std::conj(factor_) : Complex(factor_);
    if (action.adjoint && !commutes_) {  // (cA)' = A' conj(c), in this order.
      const Scratch<T> scaled(x.rows, x.cols);
      scale_block<T>(factor, x, scaled.block());
      run_child(0, action, scaled.block(), y);
      return;
    }
    write_or_add<T>(action.add, y, [&](OutBlock<T> result) {
      run_child(0, action.overwriting(), x, result);
      scale_block<T>(factor, result, result);
    });
  }

 private:
  Factor factor_;
  bool commutes_ = true;
};

template <class N>
concept Number = std::is_arithmetic_v<N> || ComplexScalar<N>;

template <Number N>
auto widened(N number) {
  return static_cast<InPrecision<N, double>>(number);
}

/// c A, where c (d A) becomes (c d) A.
template <class Factor, class E>
auto scaled(Factor factor, const E& op) {
  if constexpr (is_node<ScalingRule<double>, E> || is_node<ScalingRule<Complex>, E>) {
    return scaled(factor * op.rule().factor(), hana::at_c<0>(op.children()));
  } else {
    return wrap(ScalingRule<Factor>(factor), op);
  }
}

}  // namespace detail

template <detail::Number N, OperatorExpression E>
auto operator*(N factor, const E& op) {
  return detail::scaled(detail::widened(factor), op);
}

/// The same as factor * op.
template <OperatorExpression E, detail::Number N>
auto operator*(const E& op, N factor) {
  return factor * op;
}

template <OperatorExpression E, detail::Number N>
auto operator/(const E& op, N divisor) {
  require(divisor != N(0), "an operator cannot be divided by zero");
  return (1.0 / detail::widened(divisor)) * op;
}

template <OperatorExpression E>
auto operator-(const E& op) {
  return -1.0 * op;
}

SPARSOP_COMPILED_MODEL(detail::OverHandle<detail::ScalingRule<double>>);
SPARSOP_COMPILED_MODEL(detail::OverHandle<detail::ScalingRule<Complex>>);

}  // namespace sparsop
