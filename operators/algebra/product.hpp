#pragma once

#include <algorithm>
#include <vector>

#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop {

namespace detail {

/// The claims that hold for ordinary and Kronecker products alike: constants and bounds multiply.
Structure multiplied_structure(Parts parts);

class ProductRule {
 public:
  static constexpr bool complex_valued = false;

  Signature prepare(Parts parts);
  static Notation notation();
  static std::optional<PseudoInverse> pseudo_inverse(const OperatorList& factors);

  template <class T, class RunChild>
  void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) const {
    // Intermediate results alternate between two buffers, however many factors there are.
    const std::size_t last = joints_.size();
    const Scratch<T> even(widest_, x.cols);
    const Scratch<T> odd(last > 1 || regroups_ ? widest_ : 0, x.cols);
    std::size_t written = 0;
    const auto next_buffer = [&](Index rows) {
      return OutBlock<T>{(written++ % 2 == 0 ? even : odd).data(), rows, x.cols, rows};
    };
    for (std::size_t step = 0; step < last; ++step) {
      const std::size_t factor = action.adjoint ? step : last - step;
      const Joint& joint = joints_[action.adjoint ? factor : factor - 1];
      const OutBlock<T> result = next_buffer(action.adjoint ? joint.left_cols : joint.right_rows);
      run_child(factor, action.overwriting(), x, result);
      x = result;
      if (!joint.regrouping) continue;
      const OutBlock<T> moved = next_buffer(action.adjoint ? joint.right_rows : joint.left_cols);
      Access::run<T>(*joint.regrouping, action.overwriting(), x, moved);
      x = moved;
    }
    run_child(action.adjoint ? last : 0, action, x, y);
  }

 private:
  /// Between two factors. The sizes differ only where they split the vector in different ways.
  struct Joint {
    Index left_cols = 0;
    Index right_rows = 0;
    std::optional<Operator> regrouping{};
  };

  std::vector<Joint> joints_;
  Index widest_ = 0;
  bool regroups_ = false;
};

/// Two operands of which at least one is ours, so that Eigen's own arithmetic is left alone.
template <class A, class B>
concept OperandPair = Operand<A> && Operand<B> && (OperatorExpression<A> || OperatorExpression<B>);

template <class M>
concept DenseEigenMatrix =
    std::derived_from<typename std::remove_cvref_t<M>::StorageKind, Eigen::Dense> &&
    requires(const M& values) { values.array(); };

}  // namespace detail

/// The operator A B. A dense Eigen matrix on the right is data, and is multiplied at once; write
/// A * matrix(M) to keep it as a factor.
template <class A, class B>
  requires(detail::OperandPair<A, B> && !detail::DenseEigenMatrix<B>)
auto operator*(A&& left, B&& right) {
  return detail::combine<detail::ProductRule>(std::forward<A>(left), std::forward<B>(right));
}

/// factors[0] * factors[1] * ...
Operator product(std::vector<Operator> factors);

}  // namespace sparsop
