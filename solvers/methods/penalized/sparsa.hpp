// Sparse reconstruction by separable approximation (Wright, Nowak and Figueiredo, 2009). It takes
// lambda, and any gauge.
#pragma once

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct SparsaParameters {
  /// A step must come below the worst of this many recent objective values. With 1 it is monotone.
  Index memory = 6;
  bool continuation = true;
  /// Zeta: each stage's penalty is this share of the polar of A'r at its start.
  double penalty_share = 0.2;
  /// The relative duality gap that ends a stage.
  double stage_gap = 0.1;
};

inline constexpr SparseSolver<SparsaParameters> sparsa("sparsa");

}  // namespace sparsop
