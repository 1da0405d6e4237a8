// Solving without choosing a method, or with one chosen by name.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sparsop/operators/base/parameters.hpp>
#include <sparsop/solvers/core/run.hpp>
#include <sparsop/solvers/gauges/gauge.hpp>

namespace sparsop {

struct SolveOptions {
  /// Minimise k(x) subject to |Ax - b| <= sigma. The default is sigma = 0, basis pursuit.
  std::optional<double> sigma{};
  /// Or minimise |Ax - b| subject to k(x) <= tau.
  std::optional<double> tau{};
  /// Or minimise |Ax - b|^2 / 2 + lambda k(x).
  std::optional<double> lambda{};
  Gauge gauge{};
  /// A starting point, as any Eigen vector.
  std::optional<Array> x0{};
  Stopping stop{};
  Monitor monitor{};

  /// A name from list_solvers(), and that solver's own parameters.
  std::string solver = "auto";
  Parameters parameters{};
};

struct SolverInfo {
  std::string name;
  std::string summary;
  std::vector<std::string> formulations;
  /// The built-in gauges that it takes.
  std::vector<std::string> norms;
  std::vector<ParameterInfo> parameters;
};

std::vector<SolverInfo> list_solvers();

namespace detail {
template <Scalar T>
Result<T> run_named_solver(const Operator& A, const Vector<T>& b, const SolveOptions& options);
}  // namespace detail

/// Finds a simple x with Ax near b, and a dual vector y that proves how good it is.
template <Operand A, class B>
auto solve(A&& op, const Eigen::MatrixBase<B>& b, const SolveOptions& options = {}) {
  return detail::run_named_solver(std::forward<A>(op), detail::data_vector<A>(b), options);
}

}  // namespace sparsop
