#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include <sparsop/operators/interface/space.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop::detail {

/// What a run has done so far and how it ended, as its Outcome will report.
class RunLog {
 public:
  /// Any rank that holds a part of `domain` can stop them all through its callback.
  RunLog(std::string solver, Monitor monitor, Space domain);

  const std::string& solver() const { return outcome_.solver; }
  const Monitor& monitor() const { return monitor_; }
  Index iterations() const { return outcome_.iterations; }
  double products() const { return outcome_.products; }
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// Whether anyone reads the Progress of an iteration, on any rank.
  bool is_watched() const { return is_watched_; }
  bool has_callback() const { return has_callback_; }

  void count_products(double products) { outcome_.products += products; }
  /// Counts an iteration, fills in the counts and the time, and calls the callback.
  void record(Progress progress);
  /// The work from here on belongs to this phase.
  void begin_phase(std::string_view name);

  /// The first status set is final, except that `converged` replaces it. `optimal` and `infeasible`
  /// are the Judge's to give, and are refused.
  void end(Status status, std::string_view message);
  bool ended() const { return ended_; }
  bool has_converged() const { return ended_ && outcome_.status == Status::converged; }
  Outcome take_outcome(double residual_norm);

 private:
  using Clock = std::chrono::steady_clock;

  void close_phase();

  Clock::time_point start_ = Clock::now();
  Monitor monitor_;
  Space domain_;
  /// On any rank.
  bool has_callback_;
  bool is_watched_;
  Outcome outcome_;
  bool ended_ = false;
  /// The phase that is running, and the totals when it began.
  PhaseWork phase_start_{};
};

}  // namespace sparsop::detail
