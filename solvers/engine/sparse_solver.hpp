// How every sparse solver is called.
#pragma once

#include <any>
#include <optional>
#include <string_view>
#include <utility>

#include <sparsop/solvers/objective/gauges/gauge.hpp>
#include <sparsop/solvers/run/data.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

/// The problem, and when to stop.
struct SparseOptions {
  /// Minimise k(x) subject to |Ax - b| <= sigma. The default is sigma = 0, basis pursuit.
  std::optional<double> sigma{};
  /// Or minimise |Ax - b| subject to k(x) <= tau.
  std::optional<double> tau{};
  /// Or minimise |Ax - b|^2 / 2 + lambda k(x).
  std::optional<double> lambda{};
  Gauge gauge{};
  /// A starting point, as any Eigen vector or matrix.
  std::optional<Array> x0{};
  Stopping stop{};
  Monitor monitor{};
  /// An earlier result, to resume from its x and dual vectors. It takes the place of x0.
  std::optional<Start> start{};
};

namespace detail {

/// `own` holds the solver's struct of parameters, or else Parameters.
template <class T>
Result<T> run_solver(std::string_view name, const Operator& A, const Matrix<T>& b,
                     const SparseOptions& options, const std::any& own);

}  // namespace detail

/// A published method, called with the problem and then its own parameters:
///
///     fista(A, b, {.lambda = 0.1}, {.restart = Restart::none})
///
/// The columns of b are measurement vectors.
template <class Own>
class SparseSolver {
 public:
  constexpr explicit SparseSolver(std::string_view name) : name_(name) {}

  template <Operand A, NumericData B>
  auto operator()(A&& op, const B& b, const SparseOptions& options = {},
                  const Own& own = {}) const {
    return detail::run_solver(name_, std::forward<A>(op), detail::data_matrix<A>(b), options, own);
  }

 private:
  std::string_view name_;
};

}  // namespace sparsop
