#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sparsop/solvers/linear/krylov/linear_result.hpp>
#include <sparsop/solvers/run/data.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

struct LstsqOptions {
  /// For "auto", "lsqr" and "lsmr".
  double damp = 0;
  std::optional<Operator> preconditioner{};
  std::optional<Array> x0{};
  Stopping stop{};
  Monitor monitor{};
  /// One of list_linear_solvers().
  std::string solver = "auto";
  /// For "gmres".
  std::optional<Index> restart{};
};

std::vector<std::string> list_linear_solvers();

namespace detail {
template <class T>
LinearResult<T> run_lstsq(const Operator& A, const Vector<T>& b, const LstsqOptions& options);
}  // namespace detail

/// The backslash, with a status: minimises |Ax - b|^2 + damp^2 |x|^2 by the solver named. "auto" is
/// LSQR, which on a plain problem starts from the direct solution if A's structure gives one.
template <Operand A, NumericData B>
auto lstsq(A&& op, const B& b, const LstsqOptions& options = {}) {
  const Operator handle = std::forward<A>(op);
  return detail::run_lstsq(handle, detail::data_vector<A>(handle.range(), b), options);
}

}  // namespace sparsop
