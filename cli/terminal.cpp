#include "terminal.hpp"

#include <atomic>
#include <csignal>
#include <cstdio>
#include <unistd.h>

namespace sparsop::cli {
namespace {

constexpr const char* erase_line = "\r\033[K";
std::atomic<bool> stop_requested = false;

void on_interrupt(void (*handler)(int)) { static_cast<void>(std::signal(SIGINT, handler)); }

void request_stop(int /*signal*/) {
  stop_requested = true;
  on_interrupt(SIG_DFL);
}

}  // namespace

SolveWatcher::SolveWatcher() : on_terminal_(isatty(STDERR_FILENO) != 0) {
  on_interrupt(request_stop);
}

SolveWatcher::~SolveWatcher() {
  on_interrupt(SIG_DFL);
  if (last_drawn_ > 0) static_cast<void>(std::fputs(erase_line, stderr));
}

bool SolveWatcher::report(const Progress& progress) {
  constexpr double seconds_between_lines = 0.1;
  if (on_terminal_ && progress.seconds >= last_drawn_ + seconds_between_lines) {
    last_drawn_ = progress.seconds;
    fmt::print(stderr, "{}{:.1f} s  products {}  objective {:.6g}  residual {:.3g}  gap {:.1e}",
               erase_line, progress.seconds, progress.products, progress.objective,
               progress.residual_norm, progress.gap);
  }
  return !stop_requested;
}

}  // namespace sparsop::cli
