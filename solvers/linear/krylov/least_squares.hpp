// Minimising |Ax - b|^2 + damp^2 |x|^2. Where that has many solutions and there is no
// preconditioner, both methods find the one nearest to x0, which by default is the shortest.
#pragma once

#include <optional>
#include <utility>

#include <sparsop/solvers/linear/krylov/linear_result.hpp>
#include <sparsop/solvers/run/data.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

struct LeastSquaresOptions {
  double damp = 0;
  /// An invertible N for which A N is better conditioned than A. Like x0, it changes the work and
  /// not the objective.
  std::optional<Operator> preconditioner{};
  std::optional<Array> x0{};
  /// The tolerance bounds the backward error. It defaults to 1e-8, or 1e-5 in single precision.
  Stopping stop{};
  Monitor monitor{};
};

namespace detail {

enum class LeastSquaresMethod : char { lsqr, lsmr };

template <class T>
LinearResult<T> solve_least_squares(LeastSquaresMethod method, const Operator& A,
                                    const Vector<T>& b, const LeastSquaresOptions& options);

}  // namespace detail

/// LSQR (Paige and Saunders, 1982), under which |r| falls at every step.
template <Operand A, NumericData B>
auto lsqr(A&& op, const B& b, const LeastSquaresOptions& options = {}) {
  const Operator handle = std::forward<A>(op);
  return detail::solve_least_squares(detail::LeastSquaresMethod::lsqr, handle,
                                     detail::data_vector<A>(handle.range(), b), options);
}

/// LSMR (Fong and Saunders, 2011), under which |A'r| falls too, so it is safer to stop early.
template <Operand A, NumericData B>
auto lsmr(A&& op, const B& b, const LeastSquaresOptions& options = {}) {
  const Operator handle = std::forward<A>(op);
  return detail::solve_least_squares(detail::LeastSquaresMethod::lsmr, handle,
                                     detail::data_vector<A>(handle.range(), b), options);
}

}  // namespace sparsop
