#include <sparsop/io/files.hpp>
#include <sparsop/operators/matrices/matrix.hpp>
#include <sparsop/solvers/solve.hpp>

#include "measurements.hpp"
#include "printing.hpp"

namespace sparsop::cli {
namespace {

struct Solution {
  SparseOutcome outcome;
  Array x;
  Array y;
};

SolveOptions make_options(const SolveArguments& arguments, const Target& target,
                          const Measurements& data) {
  SolveOptions options{.sigma = arguments.sigma,
                       .tau = arguments.tau,
                       .lambda = arguments.lambda,
                       .stop = data.stopping(arguments),
                       .solver = arguments.solver,
                       .parameters = parse_pairs("--option", arguments.solver_options)};
  if (target.problem && !options.sigma && !options.tau && !options.lambda) {
    options.sigma = target.problem->sigma;
  }
  if (arguments.x0) options.x0 = read_vectors(*arguments.x0, target.A.cols(), "columns");
  return options;
}

Solution find_solution(const Operator& A, const Measurements& data, const SolveArguments& given,
                       SolveOptions options) {
  SolveWatcher watcher;
  options.monitor = data.monitor(watcher);
  return data.in_working_scalar(given, A.is_complex(), [&](const auto& b) {
    auto result = solve(data.stacked(A), b, options);
    result.products *= data.count();
    return Solution{static_cast<const SparseOutcome&>(result), data.unstacked(result.x),
                    data.unstacked(result.y)};
  });
}

std::vector<std::filesystem::path> output_paths(const SolveArguments& arguments) {
  std::vector<std::filesystem::path> paths;
  for (const auto& path : {arguments.out, arguments.dual_out, arguments.signal_out}) {
    if (path) paths.emplace_back(*path);
  }
  return paths;
}

void write_outputs(const SolveArguments& arguments, const Target& target,
                   const Solution& solution) {
  std::vector<io::Output> outputs;
  if (arguments.out) outputs.push_back({*arguments.out, solution.x});
  if (arguments.dual_out) outputs.push_back({*arguments.dual_out, solution.y});
  if (arguments.signal_out && target.problem) {
    outputs.push_back({*arguments.signal_out, multiply(target.problem->B, solution.x)});
  }
  io::write_arrays(outputs);
}

void print_as_json(const SparseOutcome& outcome) {
  print_json({{"status", to_string(outcome.status)},
              {"message", outcome.message},
              {"solver", outcome.solver},
              {"objective", outcome.objective},
              {"dual_objective", outcome.dual_objective},
              {"gap", outcome.gap},
              {"residual_norm", outcome.residual_norm},
              {"gauge_value", outcome.gauge_value},
              {"nonzeros", outcome.nonzeros},
              {"products", json_number(outcome.products)},
              {"iterations", outcome.iterations},
              {"seconds", outcome.seconds}});
}

void print_as_text(const Measurements& data, const Solution& solution) {
  const SparseOutcome& outcome = solution.outcome;
  fmt::print("{}\n", data.heading());
  print_table({{"status", fmt::format("{}: {}", outcome.status, outcome.message)},
               {"objective", fmt::format("{:.8g}, lower bound {:.8g}, gap {:.1e}",
                                         outcome.objective, outcome.dual_objective, outcome.gap)},
               {"residual", fmt::format("{:.6g}", outcome.residual_norm)},
               {"nonzeros", fmt::format("{} of {}", outcome.nonzeros, solution.x.size())},
               {"work", work_text(outcome)}},
              "  ");
}

}  // namespace

ExitCode solve_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  if (given.threads) set_max_threads(*given.threads);
  const Target target = load_target(arguments.target);
  require(!given.signal_out || target.problem,
          "--signal-out needs a problem, which has a sparsity basis; with --op, write x with --out "
          "and use 'apply'");
  const Measurements data(given, target);
  const SolveOptions options = make_options(given, target, data);
  io::check_writable(output_paths(given));

  const Solution solution = find_solution(target.A, data, given, options);
  write_outputs(given, target, solution);
  arguments.json ? print_as_json(solution.outcome) : print_as_text(data, solution);
  return solution.outcome.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
