#pragma once

#include <sparsop/solvers/automatic/acceleration/anderson.hpp>
#include <sparsop/solvers/engine/offers.hpp>

namespace sparsop::detail {

/// The bound lags x, since its error is of first order. So near the end of a linear convergence
/// this offers the limit of the last few dual vectors too, which takes no product.
class DualLimit {
 public:
  DualLimit(Search& search, Offers& offers) : search_(search), offers_(offers) {}

  /// `lifted` is A'y. To save a copy it may be exchanged for a spare vector, until `give_back`.
  void observe(const WorkVector& y, const WorkVector& change_of_y, WorkVector& lifted);
  void give_back(WorkVector& lifted);

 private:
  struct Step {
    WorkVector change;
    WorkVector y;
    WorkVector lifted;
  };

  void offer(const Vector<double>& shares);

  Search& search_;
  Offers& offers_;
  Anderson anderson_{3};
  std::vector<Step> recent_ = std::vector<Step>(anderson_.slots());
};

}  // namespace sparsop::detail
