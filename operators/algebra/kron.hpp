#pragma once

#include <functional>
#include <vector>

#include <sparsop/operators/algebra/axis.hpp>
#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop {

namespace detail {

/// Sees x as an array with one axis for each factor, and applies each factor along its axis.
class KronRule {
 public:
  static constexpr bool complex_valued = false;

  Signature prepare(Parts parts);
  static Notation notation();
  static std::optional<PseudoInverse> pseudo_inverse(const OperatorList& factors);

  template <class T, class RunChild>
  void run(const RunChild& run_child, Action action, InBlock<T> x, OutBlock<T> y) const {
    run_steps<T>(std::cref(run_child), action, x, y);
  }

 private:
  template <class T>
  using RunFactor = std::function<void(std::size_t, Action, InBlock<T>, OutBlock<T>)>;

  struct Step {
    std::size_t factor = 0;
    Axis axis;
    bool takes_threads = false;
  };

  template <class T>
  void run_steps(const RunFactor<T>& run_factor, Action action, InBlock<T> x, OutBlock<T> y) const;

  /// The steps of the forward product. The adjoint takes them in reverse.
  std::vector<Step> steps_;
};

}  // namespace detail

/// The Kronecker product, in which the last factor's index varies fastest:
/// kron(A, B) vec(X) = vec(B X A^T).
template <Operand... A>
auto kron(A&&... factors) {
  return detail::combine<detail::KronRule>(std::forward<A>(factors)...);
}

Operator kron(std::vector<Operator> factors);

namespace detail {

/// The Kronecker product that applies make(axis) along each axis of the shape.
template <class Make>
Operator along_every_axis(std::string_view who, const Shape& shape, const Make& make) {
  checked_size(who, shape);
  std::vector<Operator> factors;
  for (std::size_t axis = shape.size(); axis-- > 0;) factors.emplace_back(make(axis));
  return factors.size() == 1 ? factors.front() : kron(std::move(factors));
}

}  // namespace detail
}  // namespace sparsop
