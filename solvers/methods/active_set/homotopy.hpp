// The homotopy method (Osborne, Presnell and Turlach, 2000). The solution of the lambda form is
// piecewise linear in lambda, and this follows it down from x = 0, one change of support at a time.
// It takes all three formulations and the real one-norm, with weights or signs. It cannot use x0.
#pragma once

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct HomotopyParameters {};

inline constexpr SparseSolver<HomotopyParameters> homotopy("homotopy");

}  // namespace sparsop
