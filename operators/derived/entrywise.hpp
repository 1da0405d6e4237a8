// Functions of an operator's entries: conj, real, imag, the transpose, and adding a number.
#pragma once

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/leaves/constant.hpp>

namespace sparsop {

namespace detail {

class ConjugateRule {
 public:
  static constexpr bool complex_valued = false;

  Signature prepare(Parts parts);
  static Notation notation() { return {.label = "conj", .open = "conj(", .close = ")"}; }
  static std::optional<PseudoInverse> pseudo_inverse(const OperatorList& children);

  /// conj(A) x = conj(A conj(x))
  template <class T, class RunChild>
  void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) const {
    if constexpr (ComplexScalar<T>) {
      if (!is_real_) {
        const Scratch<T> conjugated(x.rows, x.cols);
        conjugate_block<T>(x, conjugated.block());
        if (action.add) conjugate_block<T>(y, y);
        run_child(0, action, conjugated.block(), y);
        conjugate_block<T>(y, y);
        return;
      }
    }
    run_child(0, action, x, y);
  }

 private:
  bool is_real_ = false;
};

/// The real or the imaginary part. For real x, Re(A) x = Re(Ax) and Im(A) x = Im(Ax).
class ComponentRule {
 public:
  static constexpr bool complex_valued = false;
  static constexpr bool real_valued = true;

  explicit ComponentRule(bool imaginary) : imaginary_(imaginary) {}
  Signature prepare(Parts parts);
  Notation notation() const;

  template <class T, class RunChild>
  void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) const {
    if (is_real_ && !imaginary_) {
      run_child(0, action, x, y);
      return;
    }
    using Entry = ComplexOf<T>;
    const auto whole = [&](InBlock<Entry> in, OutBlock<Entry> out) {
      run_child(0, action.overwriting(), in, out);
    };
    take_component<T>(std::cref(whole), action, x, y);
  }

 private:
  template <class T>
  void take_component(
      const std::function<void(InBlock<ComplexOf<T>>, OutBlock<ComplexOf<T>>)>& whole,
      Action action, InBlock<T> x, OutBlock<T> y) const;

  bool imaginary_;
  bool is_real_ = false;
};

}  // namespace detail

/// The operator with conjugated entries. Like the next three, it is linear over the complex
/// numbers.
template <OperatorExpression E>
auto conj(const E& op) {
  if constexpr (detail::is_node<detail::ConjugateRule, E>) {
    return boost::hana::at_c<0>(op.children());
  } else {
    return detail::wrap(detail::ConjugateRule(), op);
  }
}

/// The transpose, without conjugation.
template <OperatorExpression E>
auto transpose(const E& op) {
  return conj(adjoint(op));
}

/// The real operator whose entries are the real parts of A's.
template <OperatorExpression E>
auto real(const E& op) {
  return detail::wrap(detail::ComponentRule(false), op);
}

template <OperatorExpression E>
auto imag(const E& op) {
  return detail::wrap(detail::ComponentRule(true), op);
}

/// Adds the number to every entry, as MATLAB does. To shift the diagonal, add c * eye(n).
template <OperatorExpression E, detail::Number N>
auto operator+(const E& op, N number) {
  return op + (number * ones(op.rows(), op.cols()));
}

template <detail::Number N, OperatorExpression E>
auto operator+(N number, const E& op) {
  return op + number;
}

template <OperatorExpression E, detail::Number N>
auto operator-(const E& op, N number) {
  return op + -detail::widened(number);
}

template <detail::Number N, OperatorExpression E>
auto operator-(N number, const E& op) {
  return -op + number;
}

SPARSOP_COMPILED_MODEL(detail::OverHandle<detail::ConjugateRule>);
SPARSOP_COMPILED_MODEL(detail::OverHandle<detail::ComponentRule>);

}  // namespace sparsop
