#pragma once

#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// Offers a point as its best multiple, which costs no product. Near the solution that meets the
/// constraint exactly, and leaves an error in the objective that is of second order.
class Offers {
 public:
  explicit Offers(Search& search) : Offers(search, search.b) {}
  /// For vectors in the precision of this copy of b.
  Offers(Search& search, const WorkVector& b) : search_(search), b_(b), work_(b.zeros()) {}

  /// `value` is k(x).
  void primal(const WorkVector& x, const WorkVector& Ax, double value);
  /// As `primal` with no copy, for an x in b's precision whose entries are not needed again.
  void hand_over(WorkVector& x, const WorkVector& Ax, double value);
  /// `polar` is that of A'y.
  void dual(const WorkVector& y, double polar);
  /// What the y last offered proves, whether or not it was the best.
  double latest_bound() const { return latest_bound_; }

 private:
  /// The measures of the best multiple, and its factor.
  std::pair<PrimalMeasures, double> best_multiple(const WorkVector& Ax, double value);

  Search& search_;
  WorkVector b_;
  WorkVector work_;
  double latest_bound_ = 0;
};

}  // namespace sparsop::detail
