#pragma once

#include <sparsop/solvers/engine/sparse_solver.hpp>
#include <sparsop/solvers/methods/pareto/newton.hpp>

namespace sparsop {

struct PqnParameters {
  NewtonParameters newton{.settling = 0, .newton_accuracy = 0.03};
  /// The pairs of vectors that the L-BFGS model keeps.
  Index corrections = 10;
  /// The most projected-gradient steps on each model.
  Index inner_iterations = 10;
};

/// Root finding over the projected quasi-Newton method (Schmidt, van den Berg, Friedlander and
/// Murphy, 2009), which spends projections to save products. It takes sigma or tau, and any gauge.
inline constexpr SparseSolver<PqnParameters> pqn("pqn");

}  // namespace sparsop
