// Newton's method on the Pareto curve, whose points come from spectral projected gradients (van den
// Berg and Friedlander, 2008). They take sigma or tau, and any gauge.
#pragma once

#include <sparsop/solvers/engine/sparse_solver.hpp>
#include <sparsop/solvers/methods/pareto/newton.hpp>

namespace sparsop {

/// What spectral projected gradients do when a step fails to descend enough.
enum class LineSearch : char {
  /// Go part of the way to the projected point, which costs no product.
  backtracking,
  /// Halve the step and project again, at one product each; backtrack if that keeps failing.
  curvilinear,
};

struct Spgl1Parameters {
  NewtonParameters newton{};
  /// How many recent objective values the line search compares with.
  Index memory = 100;
  LineSearch line_search = LineSearch::backtracking;
};

/// As spgl1, with each subproblem solved more tightly.
struct SpgTightParameters {
  NewtonParameters newton{.settling = 0, .newton_accuracy = 0.005};
  Index memory = 100;
  LineSearch line_search = LineSearch::backtracking;
};

inline constexpr SparseSolver<Spgl1Parameters> spgl1("spgl1");
inline constexpr SparseSolver<SpgTightParameters> spg_tight("spg-tight");

}  // namespace sparsop
