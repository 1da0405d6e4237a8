#pragma once

#include <optional>
#include <utility>

#include <sparsop/solvers/core/run.hpp>
#include <sparsop/solvers/gauges/gauge.hpp>
#include <sparsop/solvers/sparse/spg.hpp>

namespace sparsop {

struct Spgl1Options {
  /// Minimise k(x) subject to |Ax - b| <= sigma. The default is sigma = 0, basis pursuit.
  std::optional<double> sigma{};
  /// Or minimise |Ax - b| subject to k(x) <= tau.
  std::optional<double> tau{};
  Gauge gauge{};
  /// A starting point, as any Eigen vector.
  std::optional<Array> x0{};
  Stopping stop{};
  Monitor monitor{};

  /// A Newton step on tau is taken once it is known to this relative accuracy.
  double newton_accuracy = 0.1;
  /// How many recent objective values the line search compares with.
  Index memory = 100;
  LineSearch line_search = LineSearch::backtracking;
};

namespace detail {
template <Scalar T>
Result<T> run_spgl1(const Operator& A, const Vector<T>& b, const Spgl1Options& options);
}  // namespace detail

/// SPGL1 (van den Berg and Friedlander, 2008): Newton's method on the Pareto curve, whose points
/// come from spectral projected gradients.
template <Operand A, class B>
auto spgl1(A&& op, const Eigen::MatrixBase<B>& b, const Spgl1Options& options = {}) {
  return detail::run_spgl1(std::forward<A>(op), detail::data_vector<A>(b), options);
}

}  // namespace sparsop
