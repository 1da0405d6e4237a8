// Bregman iteration (Yin, Osher, Goldfarb and Darbon, 2008): FPC-BB solves the lambda form, the
// residual is added back to the data, and so on. It takes sigma, and any gauge.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

/// What a positive sigma does.
enum class BregmanNoise : char {
  /// Only the part of the residual beyond sigma is penalised and added back. This is the same
  /// method of multipliers on the sigma form, whose solution it reaches.
  constraint,
  /// The iteration for sigma = 0 stops as soon as |r| <= sigma, and is then `converged`.
  discrepancy,
};

struct BregmanParameters {
  /// The lambda of the subproblems. Unset, it follows from the data.
  std::optional<double> penalty{};
  BregmanNoise noise = BregmanNoise::constraint;
  /// A subproblem ends once its gradient is this share of the gradient's next jump, which comes
  /// from adding the residual back.
  double inner_accuracy = 0.1;
};

inline constexpr SparseSolver<BregmanParameters> bregman("bregman");

}  // namespace sparsop
