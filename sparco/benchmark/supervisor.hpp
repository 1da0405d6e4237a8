// What every run of a benchmark has in common: its budgets, its interruption and its milestones.
#pragma once

#include <sparsop/sparco/benchmark/benchmark.hpp>

namespace sparsop::sparco::detail {

class Supervisor {
 public:
  /// The options must outlive the supervisor.
  explicit Supervisor(const BenchmarkOptions& options) : options_(options) {}

  const BenchmarkOptions& options() const { return options_; }
  double tolerance() const { return options_.stop.tolerance.value_or(default_tolerance); }
  bool is_interrupted() const { return is_interrupted_; }

  /// Gives a run the benchmark's budgets, and lets the benchmark's callbacks end it.
  void supervise(const std::string& label, Stopping& stop, Monitor& monitor);

 private:
  const BenchmarkOptions& options_;
  bool is_interrupted_ = false;
};

/// Whether a point with this error has come far enough to be the next milestone.
bool is_milestone(const std::vector<Milestone>& so_far, double error, double tolerance);

/// The largest difference in an entry.
double distance_between(const Array& x, const Array& y);

}  // namespace sparsop::sparco::detail
