// A splitting method has both objectives nearly right long before its points are feasible, and a
// feasible point nearby is much easier to find than the solution (Applegate and others, 2025).
// These find such points, now and then, and leave the method's own iterates alone.
#pragma once

#include <sparsop/solvers/engine/offers.hpp>
#include <sparsop/solvers/engine/row_solver.hpp>

namespace sparsop::detail {

class Polish {
 public:
  Polish(Search& search, Offers& offers, const RowMetric& metric)
      : search_(search), offers_(offers), metric_(metric) {}

  /// Call it after offering x, whose image is Ax. Under sigma it removes the excess of the
  /// residual. That point is not sparse, so the method first has a while to finish by itself.
  void consider_primal(const WorkVector& x, const WorkVector& image);
  /// Call it after offering x and w, where lifted = A'w. One entry of that which stands out spoils
  /// the whole bound, so it brings all of them down to their mean over x.
  void consider_dual(const WorkVector& x, const WorkVector& w, const WorkVector& lifted);

 private:
  /// Each returns the steps that it took.
  Index offer_fitted(WorkVector x, const WorkVector& image);
  Index offer_levelled(WorkVector w, WorkVector lifted, double level);

  static constexpr Index grace = 100;

  Search& search_;
  Offers& offers_;
  const RowMetric& metric_;
  Index steps_ = 0;
  Index next_primal_ = grace;
  /// The next levelling is between these steps, as soon as it may be enough.
  Index earliest_dual_ = grace;
  Index latest_dual_ = 4 * grace;
  /// What the last one left of the gap.
  double share_left_ = 0.2;
};

}  // namespace sparsop::detail
