// FPC with active sets (Wen, Yin, Goldfarb and Zhang, 2010): shrinkage finds the support and signs,
// on which the problem is smooth, and conjugate gradients solve it there. It takes lambda and the
// real one-norm, with weights or signs.
#pragma once

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct FpcAsParameters {
  /// The factor by which the penalty falls from stage to stage.
  double reduction = 10;
  /// The most steps of conjugate gradients on one support.
  Index subspace_iterations = 50;
  /// The relative change of the objective below which shrinkage gives way to them.
  double objective_tolerance = 1e-6;
};

inline constexpr SparseSolver<FpcAsParameters> fpc_as("fpc-as");

}  // namespace sparsop
