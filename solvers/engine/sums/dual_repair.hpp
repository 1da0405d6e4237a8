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
};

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
  void pursue(double goal, Index most_steps);
  DualBound& best() { return best_; }

 private:
  /// Changes u so that e falls by this factor. Returns false if the steps run out first.
  bool change(double reduction, Index& steps_left);
  /// Puts u back in its domains, and lowers the weights of the entries that had left them.
  void confine_and_reweight();
  /// What scaling u into its domains would take from the bound.
  double cost_of_scaling() const;
  /// The factor by which e must fall to count as rounding, and to cost the bound no more than this.
  double reduction_to_close(double allowed_cost) const;

  void absorb_into(std::size_t absorber);
  bool lift(std::size_t absorber, TermVectors& u);
  void offer(TermVectors u);

  WorkSum& sum_;
  const SumIterate& iterate_;
  InDouble x_;
  TermVectors u_;
  Mismatch mismatch_;
  /// For each term, a factor on the weight of each real number in u. Empty stands for ones.
  std::vector<Vector<double>> discounts_;
  DualBound best_;
};

}  // namespace sparsop::detail
