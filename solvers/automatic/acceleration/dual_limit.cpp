#include <sparsop/solvers/automatic/acceleration/dual_limit.hpp>

namespace sparsop::detail {

void DualLimit::observe(const WorkVector& y, const WorkVector& change_of_y, WorkVector& lifted) {
  const bool is_near = search_.best.error() < 30 * search_.best.tolerance();
  if (search_.run.ended() || (anderson_.size() == 0 && !is_near)) return;
  const Index slot = anderson_.next_slot();
  Step& step = recent_[slot];
  step.change = change_of_y;
  step.y = y;
  if (step.lifted.size() == 0) step.lifted = lifted;
  std::swap(step.lifted, lifted);
  const Vector<double> shares =
      anderson_.shares([&](Index a, Index b) { return dot(recent_[a].change, recent_[b].change); });
  if (slot + 1 == anderson_.slots()) offer(shares);
}

// The sums take the place of the oldest step, which is the next to go.
void DualLimit::offer(const Vector<double>& shares) {
  Step& sum = recent_.front();
  std::vector<Term> terms(recent_.size());
  for (const auto part : {&Step::y, &Step::lifted}) {
    for (Index i = 0; i < shares.size(); ++i) terms[i] = {shares[i], &(recent_[i].*part)};
    (sum.*part).assign(terms);
  }
  offers_.dual(sum.y, search_.gauge.polar(sum.lifted));
  search_.best.end_if_optimal();
}

void DualLimit::give_back(WorkVector& lifted) {
  if (anderson_.size() > 0) std::swap(lifted, recent_[anderson_.newest()].lifted);
}

}  // namespace sparsop::detail
