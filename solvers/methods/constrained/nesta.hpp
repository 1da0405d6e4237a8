// NESTA (Becker, Bobin and Candes, 2011): Nesterov's method on a smoothed gauge, with every iterate
// feasible. It takes sigma and any gauge, the analysis form and total variation among them.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct NestaParameters {
  /// The smoothing, in the units of x. If it is set, the run ends as the paper's does, `converged`
  /// at the last stage. Unset, the stages go on until the answer is proved optimal.
  std::optional<double> mu{};
  /// T, the stages by which the smoothing falls to mu: 5 by default, and 1 for no continuation.
  std::optional<Index> stages{};
  /// The last stage ends once the smoothed objective is this close, relatively, to its mean over
  /// the last ten iterations: 1e-7 by default.
  std::optional<double> delta{};
  /// Unless AA' = cI, the factor by which each inner solve reduces its residual.
  double inner_accuracy = 1e-3;
};

inline constexpr SparseSolver<NestaParameters> nesta("nesta");

}  // namespace sparsop
