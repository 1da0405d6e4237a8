// Ends a run at its first x that passes the shared test, for the solvers of sums. They keep no |r|
// and k(x) by which to test each point for nothing, so x itself is examined.
#pragma once

#include <sparsop/sparco/benchmark/supervisor.hpp>

namespace sparsop::sparco::detail {

/// The shared test of one x.
struct Sighting {
  /// As in a Milestone.
  double error = 0;
  bool passes = false;
};

class Spotter {
 public:
  Spotter(const Reference& reference, double tolerance, std::function<Sighting(const Array&)> test)
      : reference_(reference), tolerance_(tolerance), test_(std::move(test)) {}

  /// Sets the run's stopping rule and its callback. The spotter must outlive the run.
  void attach(Stopping& stop, Monitor& monitor);
  /// Puts the x that passed, if one did, in place of the solver's own, and takes the time of the
  /// tests off the solver's. Returns the milestones.
  std::vector<Milestone> settle(Outcome& outcome, Array& x);

 private:
  bool is_worth_testing(const Progress& now) const;
  void examine(const Progress& now);

  Reference reference_;
  double tolerance_;
  std::function<Sighting(const Array&)> test_;
  std::vector<Milestone> milestones_;
  std::optional<Array> passed_;
  Index last_tested_ = 0;
  double seconds_ = 0;
};

}  // namespace sparsop::sparco::detail
