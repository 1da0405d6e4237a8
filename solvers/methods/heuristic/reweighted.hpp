// Reweighted l1 (Candes, Wakin and Boyd, 2008): solves the sigma form again with the weights
// 1 / (|x| + epsilon), which often recovers what the one-norm alone cannot. Its answer need not
// have the least one-norm, and is then `converged`.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct ReweightedParameters {
  /// Weighted solves after the first, plain one.
  Index rounds = 4;
  /// In the units of x. Unset, it is the modulus of rank m / (4 log(n / m)) in the last x, and at
  /// least a thousandth of the largest.
  std::optional<double> epsilon{};
};

inline constexpr SparseSolver<ReweightedParameters> reweighted("reweighted");

}  // namespace sparsop
