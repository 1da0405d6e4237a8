// Options that every solver has, as members of its own options.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <sparsop/solvers/run/result.hpp>

namespace sparsop {

inline constexpr double default_tolerance = 1e-4;
/// Applies only to a run that is given no budget at all.
inline constexpr Index default_max_iterations = 100'000;

/// When to stop. A run that would pass a budget returns its best point instead.
struct Stopping {
  /// Relative. For sparse solvers the default is default_tolerance.
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  std::optional<Index> max_products{};
  /// In seconds. The length of the next step is judged from the latest ones.
  std::optional<double> max_time{};
  /// If false, a sparse solver spends nothing on a bound. It ends as Status::converged when the
  /// estimated error in the objective is within the tolerance.
  bool proof = true;
};

/// Where an earlier run ended, from which another resumes. Any result converts to it.
struct Start {
  Start(Array point, std::vector<Array> dual_vectors)
      : x(std::move(point)), duals(std::move(dual_vectors)) {}
  Start(const SumResult& result) : Start(result.x, result.duals) {}
  template <Scalar T>
  Start(const Result<T>& result) : Start(result.x, {Array(-result.y), Array(result.u)}) {}

  Array x;
  /// One for each term. For `solve` the terms are the misfit, with -y, and the gauge, with u.
  std::vector<Array> duals;
};

struct Monitor {
  /// Called after each iteration. Returning false ends the run with Status::interrupted.
  std::function<bool(const Progress&)> callback{};
  bool keep_history = false;
  /// A stopping rule of your own, for sparse solvers. It is asked of |r| and k(x) at each point,
  /// and the first that passes ends the run as Status::converged, and is the result.
  std::function<bool(double residual_norm, double gauge_value)> is_good_enough{};
  /// Asked between products, and between the panels of a factorisation, so it must be quick.
  /// Returning true ends the run with Status::interrupted, in the middle of an iteration.
  std::function<bool()> is_interrupted{};
};

}  // namespace sparsop
