// Solving A x = b for a square A. Status::converged means |b - Ax| <= tolerance |b| for the x
// returned, whatever the preconditioner.
#pragma once

#include <optional>
#include <utility>

#include <sparsop/solvers/linear/krylov/linear_result.hpp>
#include <sparsop/solvers/run/data.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

struct LinearOptions {
  /// Approximates the inverse of A. For cg, minres and symmlq it is Hermitian positive definite.
  std::optional<Operator> preconditioner{};
  std::optional<Array> x0{};
  /// The tolerance defaults to 1e-8, or 1e-5 in single precision.
  Stopping stop{};
  Monitor monitor{};
};

inline constexpr Index default_gmres_restart = 50;

struct GmresOptions {
  /// The steps between restarts. Each keeps one more vector.
  Index restart = default_gmres_restart;
  std::optional<Operator> preconditioner{};
  std::optional<Array> x0{};
  Stopping stop{};
  Monitor monitor{};
};

namespace detail {

template <class T>
LinearResult<T> solve_square(std::string_view method, const Operator& A, const Vector<T>& b,
                             const LinearOptions& options, Index restart = default_gmres_restart);

std::vector<std::string> square_method_names();

template <Operand A, NumericData B>
auto solve_system(std::string_view method, A&& op, const B& b, const LinearOptions& options,
                  Index restart = default_gmres_restart) {
  const Operator handle = std::forward<A>(op);
  return solve_square(method, handle, data_vector<A>(handle.range(), b), options, restart);
}

}  // namespace detail

/// Conjugate gradients (Hestenes and Stiefel, 1952), for a Hermitian definite A.
template <Operand A, NumericData B>
auto cg(A&& op, const B& b, const LinearOptions& options = {}) {
  return detail::solve_system("cg", std::forward<A>(op), b, options);
}

/// MINRES (Paige and Saunders, 1975), for any Hermitian A. It minimises the residual.
template <Operand A, NumericData B>
auto minres(A&& op, const B& b, const LinearOptions& options = {}) {
  return detail::solve_system("minres", std::forward<A>(op), b, options);
}

/// SYMMLQ (Paige and Saunders, 1975), for any Hermitian A. It minimises the error.
template <Operand A, NumericData B>
auto symmlq(A&& op, const B& b, const LinearOptions& options = {}) {
  return detail::solve_system("symmlq", std::forward<A>(op), b, options);
}

/// Restarted GMRES (Saad and Schultz, 1986). It minimises the residual between restarts.
template <Operand A, NumericData B>
auto gmres(A&& op, const B& b, const GmresOptions& options = {}) {
  return detail::solve_system("gmres", std::forward<A>(op), b,
                              {options.preconditioner, options.x0, options.stop, options.monitor},
                              options.restart);
}

/// Biconjugate gradients (Fletcher, 1976).
template <Operand A, NumericData B>
auto bicg(A&& op, const B& b, const LinearOptions& options = {}) {
  return detail::solve_system("bicg", std::forward<A>(op), b, options);
}

/// BiCGSTAB (van der Vorst, 1992). It needs no adjoint.
template <Operand A, NumericData B>
auto bicgstab(A&& op, const B& b, const LinearOptions& options = {}) {
  return detail::solve_system("bicgstab", std::forward<A>(op), b, options);
}

/// Conjugate gradients squared (Sonneveld, 1989). It needs no adjoint.
template <Operand A, NumericData B>
auto cgs(A&& op, const B& b, const LinearOptions& options = {}) {
  return detail::solve_system("cgs", std::forward<A>(op), b, options);
}

/// The quasi-minimal residual method (Freund and Nachtigal, 1991), without look-ahead.
template <Operand A, NumericData B>
auto qmr(A&& op, const B& b, const LinearOptions& options = {}) {
  return detail::solve_system("qmr", std::forward<A>(op), b, options);
}

}  // namespace sparsop
