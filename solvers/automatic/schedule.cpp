#include <sparsop/solvers/automatic/schedule.hpp>

namespace sparsop::detail {

void Schedule::add(Phase phase, Begin begin, Turns turns) {
  entries_.emplace(phase, Entry{std::move(begin), std::move(turns)});
}

void Schedule::take_turn(Phase phase, double length) {
  Entry& entry = entries_.at(phase);
  search_.run.begin_phase(phase_name(phase));
  if (!entry.steps) entry.steps = entry.begin();
  for (const double end = work_ + length; work_ < end && search_.proceeds();) {
    const double before = search_.run.products();
    entry.is_finished = !entry.steps->step();
    const double products =
        (search_.run.products() - before) / static_cast<double>(search_.A.vectors());
    work_ += (products * product_) + entry.steps->overhead();
    if (entry.is_finished) return entry.steps.reset();
  }
}

void Schedule::run() {
  // In products: a few steps, so that a phase that would finish at once is not kept waiting.
  constexpr double first_turn = 16;
  // Growing turns make the changes of phase, each of which empties the cache, few. Faster growth
  // would waste more in the last round, on the phases that do not finish.
  constexpr double growth = 1.2;
  double turn_length = first_turn * product_;
  while (run_round(turn_length)) turn_length *= growth;
}

bool Schedule::run_round(double turn_length) {
  bool is_idle = true;
  for (const auto& [phase, entry] : entries_) {
    if (entry.is_finished || search_.run.ended()) continue;
    // A phase waits for the work of those before it. If none of them works, the wait is over.
    const double turns = entry.turns(is_idle ? unlimited : work_);
    if (turns == 0) continue;
    take_turn(phase, turns * turn_length);
    is_idle = false;
  }
  return !is_idle;
}

}  // namespace sparsop::detail
