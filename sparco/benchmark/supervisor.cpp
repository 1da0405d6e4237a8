#include <cmath>

#include <sparsop/sparco/benchmark/supervisor.hpp>

namespace sparsop::sparco::detail {

void Supervisor::supervise(const std::string& label, Stopping& stop, Monitor& monitor) {
  const Stopping own = std::exchange(stop, options_.budgeted());
  stop.tolerance = own.tolerance;
  stop.proof = own.proof;
  monitor.callback = [this, label, watch = monitor.callback](const Progress& now) {
    const bool goes_on = !watch || watch(now);
    is_interrupted_ = is_interrupted_ || (options_.callback && !options_.callback(label, now));
    return goes_on && !is_interrupted_;
  };
  if (!options_.is_interrupted) return;
  monitor.is_interrupted = [this] {
    is_interrupted_ = is_interrupted_ || options_.is_interrupted();
    return is_interrupted_;
  };
}

bool is_milestone(const std::vector<Milestone>& so_far, double error, double tolerance) {
  return std::isfinite(error) && (so_far.empty() || error < 0.9 * so_far.back().error ||
                                  (error <= tolerance && error <= so_far.back().error));
}

double distance_between(const Array& x, const Array& y) {
  return Space(x.size()).max_norm(Vector<Complex>(x.vector<Complex>() - y.vector<Complex>()));
}

}  // namespace sparsop::sparco::detail
