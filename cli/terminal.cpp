#include "terminal.hpp"

#include <atomic>
#include <csignal>
#include <cstdio>
#include <sys/ioctl.h>
#include <unistd.h>
#include <utility>

namespace sparsop::cli {
namespace {

constexpr const char* erase_code = "\r\033[K";
std::atomic<bool> stop_requested = false;

void on_interrupt(void (*handler)(int)) { static_cast<void>(std::signal(SIGINT, handler)); }

void request_stop(int /*signal*/) {
  stop_requested = true;
  on_interrupt(SIG_DFL);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

SolveWatcher::SolveWatcher(bool is_quiet) : is_drawing_(!is_quiet && isatty(STDERR_FILENO) != 0) {
  stop_requested = false;
  on_interrupt(request_stop);
}

SolveWatcher::~SolveWatcher() {
  on_interrupt(SIG_DFL);
  erase_line();
}

void SolveWatcher::heed_termination() { static_cast<void>(std::signal(SIGTERM, request_stop)); }

bool SolveWatcher::is_stop_requested() { return stop_requested; }

void SolveWatcher::erase_line() {
  if (std::exchange(has_line_, false)) static_cast<void>(std::fputs(erase_code, stderr));
}

bool SolveWatcher::report(const Progress& progress, std::string_view prefix) {
  if (is_drawing_ && Clock::now() >= last_drawn_ + std::chrono::milliseconds(100)) {
    last_drawn_ = Clock::now();
    has_line_ = true;
    const std::string line =
        fmt::format("{}{:.1f} s  products {}  objective {:.6g}  residual {:.3g}  gap {:.1e}",
                    prefix, progress.seconds, progress.products, progress.objective,
                    progress.residual_norm, progress.gap);
    // A line that wrapped could not be erased.
    fmt::print(stderr, "{}{}", erase_code, line.substr(0, terminal_width() - 1));
  }
  return !stop_requested;
}

}  // namespace sparsop::cli
