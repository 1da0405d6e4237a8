#include <sparsop/solvers/automatic/acceleration/dual_limit.hpp>

namespace sparsop::detail {

void DualLimit::observe(const WorkVector& y, const WorkVector& change_of_y, WorkVector& At_y) {
  // Further than this many tolerances from the end, the limit is unlikely to close the gap, and
  // would only cost passes over the vectors.
  constexpr double reach = 30;
  const bool is_near = search_.best.error() < reach * search_.best.tolerance();
  if (search_.run.ended() || (anderson_.size() == 0 && !is_near)) return;
  const Index slot = anderson_.next_slot();
  Step& step = recent_[slot];
  step.change = change_of_y;
  step.y = y;
  if (step.At_y.size() == 0) step.At_y = At_y;
  std::swap(step.At_y, At_y);
  const Vector<double> coefficients = anderson_.coefficients(inner_products_with(step.change));
  if (slot + 1 == anderson_.slots()) offer(coefficients);
}

Vector<double> DualLimit::inner_products_with(const WorkVector& change) const {
  const Index count = anderson_.size();
  std::array<LocalSum, memory + 1> sums;
  for (Index slot = 0; slot < count; ++slot) sums[slot] = local_dot(recent_[slot].change, change);
  reduce_in_place(std::span(sums).first(count));
  Vector<double> totals(count);
  for (Index slot = 0; slot < count; ++slot) totals[slot] = sums[slot].value;
  return totals;
}

// The combination overwrites the oldest step, which is the next to go.
void DualLimit::offer(const Vector<double>& coefficients) {
  Step& limit = recent_.front();
  Terms<memory + 1> terms;
  for (const auto part : {&Step::y, &Step::At_y}) {
    for (Index i = 0; i <= memory; ++i) terms[i] = {coefficients[i], &(recent_[i].*part)};
    limit.*part = terms;
  }
  offers_.dual(limit.y, search_.gauge.polar(limit.At_y));
  search_.best.end_if_optimal();
}

void DualLimit::give_back(WorkVector& At_y) {
  if (anderson_.size() > 0) std::swap(At_y, recent_[anderson_.newest()].At_y);
}

}  // namespace sparsop::detail
