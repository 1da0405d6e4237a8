#include <algorithm>
#include <chrono>
#include <cmath>

#include <sparsop/sparco/benchmark/spotter.hpp>

namespace sparsop::sparco::detail {

void Spotter::attach(Stopping& stop, Monitor& monitor) {
  // Against an accurate reference, a solver need spend nothing on a bound, and its own estimate
  // must not end the run first. Against a rough one, only its own proof may do.
  stop.proof = !reference_.is_accurate;
  stop.tolerance = stop.proof ? tolerance_ : tolerance_ / 1e4;
  monitor.callback = [this](const Progress& now) {
    if (!passed_ && now.x && is_worth_testing(now)) examine(now);
    return !passed_;
  };
}

// A test costs more than an iteration. The solver's own objective shows when one may bring news,
// but it is that of a point which may break the constraints, so it cannot put a test off for long.
bool Spotter::is_worth_testing(const Progress& now) const {
  constexpr Index tests_per_doubling = 20;
  if (now.iteration - last_tested_ > last_tested_ / tests_per_doubling) return true;
  const double gap = std::abs((now.objective - reference_.bound) / now.objective);
  if (milestones_.empty()) return std::isfinite(gap);
  constexpr double near = 2;
  return gap <= tolerance_ && milestones_.back().error <= near * tolerance_;
}

void Spotter::examine(const Progress& now) {
  const auto start = std::chrono::steady_clock::now();
  Array x = now.x();
  const Sighting seen = test_(x);
  last_tested_ = now.iteration;
  if (is_milestone(milestones_, seen.error, tolerance_))
    milestones_.push_back({now.products, seen.error});
  if (seen.passes) passed_ = std::move(x);
  seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<Milestone> Spotter::settle(Outcome& outcome, Array& x) {
  if (passed_) x = std::move(*passed_);
  outcome.seconds = std::max(outcome.seconds - seconds_, 0.0);
  return std::move(milestones_);
}

}  // namespace sparsop::sparco::detail
