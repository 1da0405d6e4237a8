#include "report/rough_runs.hpp"

#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>

namespace sparsop::cli {
namespace {

Stopping rough_stopping(const Outcome& outcome) {
  return {.tolerance = 1e-2,
          .max_products = std::max<Index>(std::lround(outcome.products), 1000),
          .max_time = std::max(outcome.seconds, 2.0)};
}

/// Whether the methods that follow the Pareto curve take the gauge.
bool has_quick_curve(const Solving& solving) {
  const Gauge& gauge = solving.options.gauge;
  const Space unknowns = Space::shaped({solving.target.A.cols() * solving.data.count()});
  return !gauge.analysis() && detail::need_for_sum(gauge, unknowns).empty();
}

}  // namespace

ParetoCurve rough_curve(const Solving& solving, const SolveArguments& given,
                        const SparseOutcome& outcome) {
  constexpr Index points = 12;
  ParetoCurve none;
  if (!has_quick_curve(solving)) none.message = "under this gauge that takes too long";
  if (outcome.status == Status::interrupted) none.message = outcome.message;
  if (outcome.gauge_value == 0) none.message = "x is zero";
  if (!none.message.empty()) return none;

  SolveWatcher watcher;
  const ParetoOptions options{.tau = outcome.gauge_value * (points - 1) / points,
                              .gauge = solving.options.gauge,
                              .stop = rough_stopping(outcome),
                              .monitor = watcher.monitor(),
                              .points = points};
  const Operator& A = solving.target.A;
  ParetoCurve curve = solving.data.in_working_scalar(
      given, A.is_complex(), [&](const auto& b) { return pareto(A, b, options); });
  if (curve.converged() && outcome.status == Status::optimal) {
    curve.points.push_back(
        {.tau = outcome.gauge_value, .sigma = outcome.residual_norm, .status = Status::optimal});
  }
  return curve;
}

std::vector<Progress> newton_history(const Solving& solving, const SolveArguments& given,
                                     const Outcome& outcome) {
  const SolveOptions& posed = solving.options;
  if (outcome.solver != "auto" || outcome.status == Status::interrupted || posed.tau ||
      posed.lambda || !has_quick_curve(solving)) {
    return outcome.history;
  }
  SolveWatcher watcher;
  SolveOptions options{.sigma = posed.sigma,
                       .gauge = posed.gauge,
                       .stop = rough_stopping(outcome),
                       .monitor = watcher.monitor(),
                       .solver = "spgl1"};
  options.monitor.keep_history = true;
  const Operator& A = solving.target.A;
  return solving.data.in_working_scalar(
      given, A.is_complex(), [&](const auto& b) { return solve(A, b, options).history; });
}

}  // namespace sparsop::cli
