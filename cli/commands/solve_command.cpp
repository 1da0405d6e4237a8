#include "commands/losses.hpp"
#include "terminal.hpp"

namespace sparsop::cli {
namespace {

Solution find_solution(const Operator& A, const Measurements& data, const SolveArguments& given,
                       SolveOptions options) {
  SolveWatcher watcher;
  options.monitor = watcher.monitor();
  options.monitor.keep_history = given.history_out || given.report;
  const std::optional<Operator>& W = analysis_of(options.gauge);
  return data.in_working_scalar(
      given, A.is_complex() || (W && W->is_complex()), [&](const auto& b) {
        const auto result = solve(A, b, options);
        return Solution{static_cast<const SparseOutcome&>(result), data.unstacked(result.x),
                        data.unstacked(result.y), result.u};
      });
}

}  // namespace

ExitCode solve_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  check_loss(given);
  const Target target = load_for_solver(arguments);
  const Measurements data(given, target);
  const SolveOptions options = make_options(arguments, target, data);
  const Solving solving{target, data, options};
  const Signal signal(arguments, target, data.count());
  check_outputs(given, solving, signal);

  const Solution solution = needs_sum(given) ? solve_with_terms(arguments, solving)
                                             : find_solution(target.A, data, given, options);
  deliver(arguments, solving, signal, solution);
  return exit_code(solution.outcome);
}

}  // namespace sparsop::cli
