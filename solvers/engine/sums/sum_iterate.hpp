#pragma once

#include <sparsop/solvers/objective/terms/work_sum.hpp>

namespace sparsop::detail {

/// Where a method for sums stands, in the precision of the problem.
struct SumIterate {
  WorkVector x;
  TermVectors Kx{};
  /// Each u lies in the domain of its term's conjugate, but for rounding.
  TermVectors u;
  /// sum K'u, but for the part of the proximal term.
  WorkVector Kt_u{};
  /// The term, if any, whose prox gave x, and its K'u.
  std::optional<std::size_t> proximal{};
  WorkVector proximal_Kt_u{};
  /// For each term, the step s by which its u follows Kx.
  std::vector<double> steps{};
  /// If it is set, about the inverse of sum s K'K, for vectors in double precision.
  LinearMap preconditioner{};
  /// The diagonal of M, if its entries differ. The proximal term then takes those as its steps.
  const Vector<double>* uneven_metric = nullptr;

  /// Replaces x by the prox of f(Kx) / M there, if there is a proximal term, whose KK' is cI. It
  /// also sets that term's Kx, u and K'u. An uneven metric takes the place of M.
  void take_prox(std::vector<WorkTerm>& terms, double M);
};

}  // namespace sparsop::detail
