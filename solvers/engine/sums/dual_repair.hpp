// The duals of an iteration lie in their domains, but their e = sum K'u is only small. A bound
// needs it to be rounding error.
//
// The least change that removes e is u += W K d, where (sum K'W K) d = -e, for diagonal weights W.
// It pushes some entries out of their domains. Scaling u down brings them back, at the cost of the
// worst one. So the change is made in rounds: each removes a part of e, puts those entries back,
// and lowers their weights, which sends the next round's change elsewhere.
//
// A term with K'K = cI takes what is left of e in one step. Otherwise the last rounds solve
// exactly.
#pragma once

#include <sparsop/solvers/engine/sums/sum_iterate.hpp>

namespace sparsop::detail {

/// Duals whose e is rounding error, and -sum f*(u) - |e| |x| for them.
struct DualBound {
  TermVectors u{};
  double value = -unlimited;
  /// |e|
  double mismatch = 0;
};

/// The bound that proves this objective, with a little of the tolerance left for rounding.
inline double closing_bound(double objective, double tolerance) {
  return objective - (0.95 * tolerance * std::abs(objective));
}

/// Scales and projects u into its domains. If e is then rounding error, and the bound better than
/// the one to beat, this returns them.
DualBound bound_from(WorkSum& sum, const WorkVector& x, TermVectors u, double to_beat = -unlimited);

class DualRepair {
 public:
  /// The sum may be the iterate's own, or its domains. Both must outlive this. One product.
  DualRepair(WorkSum& sum, const SumIterate& iterate);

  /// What the bound would be if e could be removed at no cost: -sum f*(u) + Re <e, x>.
  double hope() const { return sum_.dual_value(u_) + dot(mismatch_.e, *x_); }
  /// Tries to finish without solving anything.
  void absorb();
  /// Goes on until the bound reaches the goal, or cannot, or so many steps of conjugate gradients
  /// are taken. Each step takes two products.
  /// Returns how many steps are left.
  Index pursue(double goal, Index most_steps);
  /// Where no bound has been found: goes for one with about twice the gap that can be hoped
  /// for.
  void settle(double objective, Index most_steps);
  DualBound& best() { return best_; }

 private:
  /// Changes u so that its e falls by this factor: all of e, or the entries at which the mask is 1.
  /// Returns false if the steps run out first.
  bool change(TermVectors& u, WorkVector e, double reduction, Index& steps_left,
              const Vector<double>* mask = nullptr);
  /// Puts u back in its domains and below its levels, and lowers the weights of the entries that
  /// had left them. Returns what the bound would have lost by those entries instead.
  double confine_and_reweight();
  /// The factor by which e must fall to count as rounding, and to cost the bound no more than this.
  double reduction_to_close(double allowed_cost) const;

  void absorb_into(std::size_t absorber);
  /// Removes e at the few entries that a term on x leaves unpenalised, if there are any.
  void clear_unpenalised(const WorkTerm& term, TermVectors& u, WorkVector& e);
  bool lift(std::size_t absorber, TermVectors& u);
  void offer(TermVectors u);

  WorkSum& sum_;
  const SumIterate& iterate_;
  InDouble x_;
  TermVectors u_;
  Mismatch mismatch_;
  /// For each term, a factor on the weight of each real number in u. Empty stands for ones.
  std::vector<Vector<double>> discounts_;
  /// For a bound on a gauge, the first polar of u. It serves as a domain, since exceeding it in one
  /// block costs as much.
  std::vector<double> levels_;
  DualBound best_;
};

}  // namespace sparsop::detail
