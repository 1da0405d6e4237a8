#include <algorithm>
#include <utility>

#include <sparsop/base/error.hpp>
#include <sparsop/solvers/run/run_log.hpp>

namespace sparsop::detail {

RunLog::RunLog(std::string solver, Monitor monitor, Space domain)
    : monitor_(std::move(monitor)),
      domain_(std::move(domain)),
      has_callback_(domain_.max(monitor_.callback ? 1 : 0) > 0),
      is_watched_(has_callback_ || domain_.max(monitor_.keep_history ? 1 : 0) > 0) {
  outcome_.solver = std::move(solver);
}

void RunLog::record(Progress progress) {
  progress.iteration = ++outcome_.iterations;
  progress.products = outcome_.products;
  progress.seconds = seconds();
  if (monitor_.keep_history) outcome_.history.emplace_back(progress).x = nullptr;
  if (!has_callback_) return;
  const bool asks_to_stop = monitor_.callback && !monitor_.callback(progress);
  if (domain_.max(asks_to_stop ? 1 : 0) > 0) end(Status::interrupted, "stopped on request");
}

void RunLog::begin_phase(std::string_view name) {
  close_phase();
  phase_start_ = {std::string(name), outcome_.products, outcome_.iterations, seconds()};
}

void RunLog::close_phase() {
  if (phase_start_.name.empty()) return;
  std::vector<PhaseWork>& phases = outcome_.phases;
  auto phase = std::ranges::find(phases, phase_start_.name, &PhaseWork::name);
  if (phase == phases.end()) phase = phases.insert(phase, {phase_start_.name});
  phase->products += outcome_.products - phase_start_.products;
  phase->iterations += outcome_.iterations - phase_start_.iterations;
  phase->seconds += seconds() - phase_start_.seconds;
}

void RunLog::end(Status status, std::string_view message) {
  require(status != Status::optimal && status != Status::infeasible,
          "{}: a solver may not call its own run {}", solver(), status);
  if (ended_ && status != Status::converged) return;
  ended_ = true;
  outcome_.status = status;
  outcome_.message = message;
}

Outcome RunLog::take_outcome(double residual_norm) {
  close_phase();
  outcome_.residual_norm = residual_norm;
  outcome_.seconds = seconds();
  return std::move(outcome_);
}

}  // namespace sparsop::detail
