// Orthogonal matching pursuit (Pati, Rezaiifar and Krishnaprasad, 1993): adds the column that best
// matches the residual and fits b again, until |r| <= sigma. It does not minimise the one-norm, so
// it is `converged` unless its answer happens to. It cannot use x0.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct OmpParameters {
  /// Stop at this many columns, even if the residual is above sigma.
  std::optional<Index> sparsity{};
  /// Compare the columns as if of unit length. Their lengths cost a product each.
  bool normalize = false;
};

inline constexpr SparseSolver<OmpParameters> omp("omp");

}  // namespace sparsop
