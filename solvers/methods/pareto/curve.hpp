// The Pareto curve phi(tau) = min { |b - Ax| : k(x) <= tau }: what each amount of simplicity costs
// in misfit.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sparsop/base/parameters.hpp>
#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct ParetoOptions {
  /// The curve runs from tau = 0 until the misfit is sigma, by default 0; or else up to this tau.
  std::optional<double> sigma{};
  std::optional<double> tau{};
  Gauge gauge{};
  /// The tolerance is that of each point, and the budgets are for all together.
  Stopping stop{};
  Monitor monitor{};

  /// At least 2, evenly spaced in tau.
  Index points = 20;
  /// A solver that takes tau, and sigma too unless tau is given, with its own parameters.
  std::string solver = "auto";
  Parameters parameters{};
};

/// One x solves the three formulations with this tau, sigma and lambda.
struct ParetoPoint {
  double tau = 0;
  double sigma = 0;
  /// The slope of the curve is -lambda / sigma.
  double lambda = 0;
  /// The relative gap of the solve that gave the point.
  double gap = 0;
  Status status = Status::limit;
  Index nonzeros = 0;
  double products = 0;
};

/// It is `optimal` if every point is, and otherwise has the status of the first that is not.
struct ParetoCurve : Outcome {
  /// By rising tau. If a budget ran out, there are fewer than were asked for.
  std::vector<ParetoPoint> points;
};

namespace detail {
template <class T>
ParetoCurve trace_curve(const Operator& A, const Matrix<T>& b, const ParetoOptions& options);
}  // namespace detail

/// Traces the curve, each point starting from those before it.
template <Operand A, NumericData B>
ParetoCurve pareto(A&& op, const B& b, const ParetoOptions& options = {}) {
  return detail::trace_curve(std::forward<A>(op), detail::data_matrix<A>(b), options);
}

}  // namespace sparsop
