#pragma once

#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>

namespace sparsop::detail {

/// For a gauge k(Wx), a pair with A'y = W'u proves k(Wx) >= (<b, y> - sigma |y|) / polar(u). That
/// is the bound of a sum of two terms, so DualRepair gives a pair that equality.
class AnalysisDual {
 public:
  enum class Aim : char { proof, any_bound };

  AnalysisDual(Search& search, const Operator& W, double norm_of_w)
      : search_(search), coefficients_(W.range()), norm_of_w_(norm_of_w) {}

  /// Repairs a pair that goes with x, and offers the result. A run without proofs only notes the
  /// pair.
  void offer(const WorkVector& x, const WorkVector& y, const WorkVector& u, Aim aim);
  /// The same where only u may change. That needs an A'y that is orthogonal to the null space of W.
  void offer_alone(const WorkVector& x, const WorkVector& y);

 private:
  void repair(const WorkVector& x, const WorkVector& y, const WorkVector& u, double step_of_y,
              Aim aim);

  Search& search_;
  Space coefficients_;
  double norm_of_w_;
  /// Made when it is first needed.
  std::optional<WorkSum> sum_;
};

}  // namespace sparsop::detail
