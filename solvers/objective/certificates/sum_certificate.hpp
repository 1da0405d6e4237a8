#pragma once

#include <vector>

#include <sparsop/solvers/objective/terms/sum.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

/// How good x and the duals are for a sum of terms.
struct SumCertificate {
  double objective = 0;
  /// With e = sum K'u, the larger of -sum(g*(u) + Re <b, u>) - |e| |x| and the same for u = 0. The
  /// first counts only if e is rounding error. Without conjugates it is -infinity.
  double dual_objective = 0;
  /// |objective - dual_objective| / |objective|
  double gap = 0;
  /// The value of each term, with its factor.
  std::vector<double> values{};
  /// The least tolerance at which x meets every constraint within its slack. It is infinite if x
  /// breaks a bound on x itself.
  double infeasibility = 0;
  /// The size of e, relative to that of its parts.
  double mismatch = 0;
  bool feasible = false;
  /// Feasible, with the gap within the tolerance, by more than the rounding of its terms.
  bool optimal = false;
  /// The duals show that no x within reach meets the constraints.
  bool infeasible = false;
  /// Every term is at its least value, within a constraint's slack, so no relative gap can close.
  bool converged = false;
};

/// Judges x and a dual vector for each term, from any source, as the result of `minimize` is
/// judged.
SumCertificate certify(const terms::Sum& problem, const Array& x, const std::vector<Array>& duals,
                       double tolerance = default_tolerance);

}  // namespace sparsop
