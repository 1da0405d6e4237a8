// Gradient projection for sparse reconstruction (Figueiredo, Nowak and Wright, 2007), on x = u - v
// with u, v >= 0. It takes lambda and the real one-norm, with weights or signs.
#pragma once

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

enum class GpsrVariant : char {
  /// Barzilai and Borwein's step, then the lowest point on the way to its projection.
  bb,
  /// Their step, always taken in full. It is not sure to converge.
  bb_nonmonotone,
  /// Backtracking along the projection arc.
  basic,
};

struct GpsrParameters {
  GpsrVariant variant = GpsrVariant::bb;
  /// Penalties, falling geometrically to lambda. With 1 there is no continuation.
  Index stages = 10;
  /// The relative duality gap that ends a stage.
  double stage_gap = 0.1;
};

inline constexpr SparseSolver<GpsrParameters> gpsr("gpsr");

}  // namespace sparsop
