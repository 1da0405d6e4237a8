#include <chrono>

#include <sparsop/base/random.hpp>
#include <sparsop/solvers/linear/dense/svd.hpp>
#include <sparsop/solvers/objective/gauges/gauge_watch.hpp>

namespace sparsop::detail {
namespace {

/// The seconds that a full SVD takes for each unit of m n min(m, n), timed once on a small matrix.
/// A large matrix takes a little less for each unit.
double svd_seconds_per_unit() {
  static const double rate = [] {
    constexpr Index side = 256;
    const Vector<double> entries = Random(0).normal_vector(side * side);
    const auto start = std::chrono::steady_clock::now();
    full_svd<double>(entries.reshaped(side, side), true);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return taken.count() / (side * side * side);
  }();
  return rate;
}

}  // namespace

Gauge watched_by(Run& run, const Gauge& gauge) {
  return gauge.watched_by([&run](double work) {
    // Less work than this takes under a tenth of a second.
    constexpr double brief = 1e8;
    // Leaves time for the judge, which will need the gauge's value at the result.
    constexpr double with_verdict = 1.5;
    const bool is_timed = work > brief && run.budget.has_time_limit();
    run.budget.checkpoint(is_timed ? with_verdict * work * svd_seconds_per_unit() : 0);
  });
}

}  // namespace sparsop::detail
