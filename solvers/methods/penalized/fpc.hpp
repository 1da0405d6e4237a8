// Fixed-point continuation (Hale, Yin and Zhang, 2008): shrinkage under a falling sequence of
// penalties. They take lambda, and any gauge.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct FpcBbParameters {
  /// The factor by which the penalty falls from stage to stage.
  double reduction = 4;
  /// A stage ends once the polar of A'r is within this share of its penalty, and a step changes x
  /// by less than `step_tolerance`, relatively, times the root of the penalty over lambda.
  double gradient_tolerance = 0.2;
  double step_tolerance = 1e-4;
};

struct FpcParameters {
  /// In units of 1 / |A|^2. Unset, it is 1 + 1.665 (1 - m / n), kept between 1 and 1.999.
  std::optional<double> step{};
  FpcBbParameters stages{};
};

/// With a fixed step.
inline constexpr SparseSolver<FpcParameters> fpc("fpc");
/// With Barzilai and Borwein's step, and a nonmonotone line search.
inline constexpr SparseSolver<FpcBbParameters> fpc_bb("fpc-bb");

}  // namespace sparsop
