// Feasibility polishing (Applegate and others, 2025). A splitting method has both objectives nearly
// right long before its points are feasible, and a feasible point nearby is much easier to find
// than the solution. This finds such points now and then, and leaves the method's iterates alone.
#pragma once

#include <sparsop/solvers/engine/offers.hpp>
#include <sparsop/solvers/engine/row_solver.hpp>

namespace sparsop::detail {

class Polish {
 public:
  Polish(Search& search, Offers& offers, const RowMetric& metric)
      : search_(search), offers_(offers), metric_(metric) {}

  /// Call it at every step, after offering x. Under sigma it seeks a nearby x that fits.
  void consider_primal(const WorkVector& x, const WorkVector& Ax);
  /// Call it after offering x and the dual vector w. The bound is divided by the polar of A'w, so
  /// one large entry of A'w spoils it. This seeks a nearby w whose polar is only <x, A'w> / k(x),
  /// as it is at the solution.
  void consider_dual(const WorkVector& x, const WorkVector& w, const WorkVector& At_w);

 private:
  /// A polished x is not sparse, so the method first gets these steps to finish by itself.
  static constexpr Index first_primal = 100;
  /// Easy problems end before the first of these steps. By the second, w is polished even if that
  /// seems not to be enough, so that a run under a budget has a good bound.
  static constexpr Index first_dual = 100;
  static constexpr Index first_forced_dual = 400;
  /// A guess at the share of the gap that polishing w leaves. A lower one tries sooner.
  static constexpr double first_share_left = 0.2;

  /// Each returns the steps that it took.
  Index offer_feasible_primal(WorkVector x, const WorkVector& Ax);
  Index offer_feasible_dual(WorkVector w, WorkVector At_w, double radius);
  /// The method's first step at which to polish again, after an attempt of so many steps.
  Index next_attempt(Index steps_taken) const;

  Search& search_;
  Offers& offers_;
  const RowMetric& metric_;
  /// The steps that the method has taken.
  Index steps_ = 0;
  Index next_primal_ = first_primal;
  /// w is next polished between these steps, as soon as that may close the gap.
  Index earliest_dual_ = first_dual;
  Index latest_dual_ = first_forced_dual;
  /// The share of the gap that the last polishing of w left.
  double share_left_ = first_share_left;
};

}  // namespace sparsop::detail
