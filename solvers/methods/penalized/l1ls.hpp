// The truncated Newton interior-point method l1_ls (Kim, Koh, Lustig, Boyd and Gorinevsky, 2007).
// It takes a positive lambda and the real one-norm, with or without weights. No entry of its answer
// is exactly zero.
#pragma once

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct L1lsParameters {
  /// Mu: the most by which the weight of the objective against the barrier grows in a step.
  double growth = 2;
  /// A Newton system is solved to this times the relative gap, and to 0.1 at least.
  double forcing = 0.1;
  /// The most steps of conjugate gradients on one Newton system.
  Index inner_iterations = 5000;
};

inline constexpr SparseSolver<L1lsParameters> l1ls("l1ls");

}  // namespace sparsop
