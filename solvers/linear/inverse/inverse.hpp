// Inverses as operators. Each is direct where the structure allows: see direct_pseudo_inverse.
// Otherwise a product is a run of LSQR in double precision, which allocates its vectors, and which
// throws an Error rather than return a wrong answer. A small operator that defeats LSQR is
// factored.
#pragma once

#include <utility>

#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

struct InverseOptions {
  /// The backward error that each run aims at. Where rounding stops it short, 1e-6 is accepted,
  /// and where the iterations run out, 1e-10.
  double tolerance = 1e-13;
  Index max_iterations = default_max_iterations;
};

namespace detail {
/// Thrown because an operator is singular or too ill-conditioned, and not for any other fault.
class NoInverse : public Error {
 public:
  using Error::Error;
};

Operator inverse_of(const Operator& A, const InverseOptions& options);
Operator pseudo_inverse_of(const Operator& A, const InverseOptions& options);
}  // namespace detail

/// The inverse of a square A. A singular A is refused: at once if its structure shows it, and
/// otherwise by the first product that has no solution.
template <Operand A>
auto inv(A&& op, const InverseOptions& options = {}) {
  const Operator whole = std::forward<A>(op);
  return detail::Named<detail::ExpressionOf<A>::complex_valued>(
      fmt::format("inv({})", detail::short_name(whole)), detail::inverse_of(whole, options));
}

/// The Moore-Penrose inverse: pinv(A) * b is the shortest least-squares solution, MATLAB's A \ b.
template <Operand A>
auto pinv(A&& op, const InverseOptions& options = {}) {
  const Operator whole = std::forward<A>(op);
  return detail::Named<detail::ExpressionOf<A>::complex_valued>(
      fmt::format("pinv({})", detail::short_name(whole)),
      detail::pseudo_inverse_of(whole, options));
}

}  // namespace sparsop
