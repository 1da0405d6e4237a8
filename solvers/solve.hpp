// Solving without choosing a method, or with one chosen by name.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include <sparsop/base/parameters.hpp>
#include <sparsop/solvers/engine/solver_info.hpp>
#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

/// The members of SparseOptions, and the method.
struct SolveOptions {
  std::optional<double> sigma{};
  std::optional<double> tau{};
  std::optional<double> lambda{};
  Gauge gauge{};
  std::optional<Array> x0{};
  Stopping stop{};
  Monitor monitor{};

  /// A name from list_solvers(), and that solver's own parameters.
  std::string solver = "auto";
  Parameters parameters{};
  std::optional<Start> start{};
};

/// Finds a simple x with Ax near b, and a dual vector y that proves how good it is. The columns of
/// b are measurement vectors.
template <Operand A, NumericData B>
auto solve(A&& op, const B& b, const SolveOptions& options = {}) {
  const SparseOptions problem{options.sigma, options.tau,  options.lambda,  options.gauge,
                              options.x0,    options.stop, options.monitor, options.start};
  return detail::run_solver(options.solver, std::forward<A>(op), detail::data_matrix<A>(b), problem,
                            options.parameters);
}

}  // namespace sparsop
