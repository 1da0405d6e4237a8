// Iterative shrinkage, plain and accelerated (Beck and Teboulle, 2009). They take lambda, and any
// gauge.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

/// When the momentum is dropped (O'Donoghue and Candes, 2015).
enum class Restart : char {
  none,
  /// When it points uphill.
  gradient,
  /// When the objective rises.
  function,
};

struct IstaParameters {
  /// L, the inverse of the step length. Unset, it is |A|^2, or a guess from below for backtracking
  /// to raise.
  std::optional<double> lipschitz{};
  bool backtracking = true;
  /// The factor by which backtracking raises L.
  double growth = 1.5;
};

struct FistaParameters {
  Restart restart = Restart::gradient;
  IstaParameters step{};
};

inline constexpr SparseSolver<IstaParameters> ista("ista");
inline constexpr SparseSolver<FistaParameters> fista("fista");

}  // namespace sparsop
