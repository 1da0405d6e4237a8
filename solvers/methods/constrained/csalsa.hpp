// The constrained split augmented Lagrangian shrinkage algorithm (Afonso, Bioucas-Dias and
// Figueiredo, 2011). It takes sigma, and any gauge.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct CsalsaParameters {
  /// The weight of the split of x, which is the inverse of the threshold. Unset, it starts from the
  /// data and follows the balance of primal and dual progress.
  std::optional<double> mu{};
  /// That weight over the weight of the split of Ax, in units of |A'b|^2 / |b|^2. Unset, it is 0.1,
  /// or 0.003 for sigma = 0.
  std::optional<double> ratio{};
  /// Unless AA' = cI, the factor by which each inner solve reduces its residual.
  double inner_accuracy = 0.1;
};

inline constexpr SparseSolver<CsalsaParameters> csalsa("csalsa");

}  // namespace sparsop
