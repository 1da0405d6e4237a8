// Nesterov's method on the tau form, restarted at a new prox-centre, and root finding over it (Gu,
// Lim and Wu, 2013, Algorithms 1 to 4). They take any gauge.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>
#include <sparsop/solvers/methods/pareto/newton.hpp>

namespace sparsop {

/// When the prox-centre moves.
enum class Recentring : char {
  never,
  /// Every `period` steps: NESTA-LASSO-K.
  fixed,
  /// Once the duality gap has fallen by e^2.
  adaptive,
};

struct NestaLassoParameters {
  Recentring recentring = Recentring::adaptive;
  /// K. It needs Recentring::fixed, whose default is 30.
  std::optional<Index> period{};
  /// L, the inverse of the step length. Unset, it follows the curvature that the steps meet.
  std::optional<double> lipschitz{};
};

struct ParnesParameters {
  NewtonParameters newton{};
  NestaLassoParameters lasso{};
};

inline constexpr SparseSolver<NestaLassoParameters> nesta_lasso("nesta-lasso");
inline constexpr SparseSolver<ParnesParameters> parnes("parnes");

}  // namespace sparsop
