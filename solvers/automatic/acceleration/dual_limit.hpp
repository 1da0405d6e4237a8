#pragma once

#include <sparsop/solvers/engine/acceleration/anderson.hpp>
#include <sparsop/solvers/engine/offers.hpp>

namespace sparsop::detail {

/// The bound lags the objective, since its error is of first order in that of y. So near the end of
/// a linear convergence this offers the extrapolated limit of the last few y. It takes no product.
class DualLimit {
 public:
  DualLimit(Search& search, Offers& offers) : search_(search), offers_(offers) {}

  /// To save a copy, At_y may be exchanged for a spare vector. `give_back` returns the newest.
  void observe(const WorkVector& y, const WorkVector& change_of_y, WorkVector& At_y);
  void give_back(WorkVector& At_y);

 private:
  struct Step {
    WorkVector change;
    WorkVector y;
    WorkVector At_y;
  };

  /// Each earlier step cancels one more slow mode of the error, but holds a vector as long as x.
  static constexpr Index memory = 3;

  Vector<double> inner_products_with(const WorkVector& change) const;
  void offer(const Vector<double>& coefficients);

  Search& search_;
  Offers& offers_;
  Anderson anderson_{memory};
  std::array<Step, memory + 1> recent_;
};

}  // namespace sparsop::detail
