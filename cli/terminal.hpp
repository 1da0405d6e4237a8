#pragma once

#include <chrono>
#include <string_view>

#include <sparsop/solvers/run/options.hpp>

namespace sparsop::cli {

/// While a watcher lives, Ctrl-C asks the solve to stop, and a second one ends the program. If
/// standard error is a terminal, the watcher keeps one line of progress there.
class SolveWatcher {
 public:
  explicit SolveWatcher(bool is_quiet = false);
  ~SolveWatcher();
  SolveWatcher(const SolveWatcher&) = delete;
  SolveWatcher& operator=(const SolveWatcher&) = delete;

  /// Lets SIGTERM stop the solve too, because mpirun passes Ctrl-C on as SIGTERM.
  static void heed_termination();
  static bool is_stop_requested();
  /// Returns whether to go on.
  bool report(const Progress& progress, std::string_view prefix = "");
  Monitor monitor() {
    return {.callback = [this](const Progress& progress) { return report(progress); },
            .is_interrupted = is_stop_requested};
  }
  void erase_line();

 private:
  using Clock = std::chrono::steady_clock;

  bool is_drawing_;
  bool has_line_ = false;
  Clock::time_point last_drawn_ = Clock::now();
};

}  // namespace sparsop::cli
