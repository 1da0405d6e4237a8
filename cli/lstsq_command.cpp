#include <sparsop/io/files.hpp>
#include <sparsop/operators/matrices/matrix.hpp>
#include <sparsop/solvers/inverse/lstsq.hpp>

#include "measurements.hpp"
#include "printing.hpp"

namespace sparsop::cli {
namespace {

struct Fit {
  LinearOutcome outcome;
  Array x;
};

LstsqOptions lstsq_options(const Arguments& arguments, const Target& target,
                           const Measurements& data) {
  const SolveArguments& given = arguments.solve;
  LstsqOptions options{.damp = given.damp,
                       .stop = data.stopping(given),
                       .solver = given.solver,
                       .restart = given.restart};
  if (given.preconditioner) {
    options.preconditioner =
        data.stacked(parse_expression(*given.preconditioner, arguments.target));
  }
  if (given.x0) options.x0 = read_vectors(*given.x0, target.A.cols(), "columns");
  return options;
}

Fit fit(const Operator& A, const Measurements& data, const SolveArguments& given,
        LstsqOptions options) {
  SolveWatcher watcher;
  options.monitor = data.monitor(watcher);
  const bool is_complex = A.is_complex() ||
                          (options.preconditioner && options.preconditioner->is_complex()) ||
                          (options.x0 && options.x0->is_complex());
  return data.in_working_scalar(given, is_complex, [&](const auto& b) {
    auto result = lstsq(data.stacked(A), b, options);
    result.products *= data.count();
    return Fit{static_cast<const LinearOutcome&>(result), data.unstacked(result.x)};
  });
}

void print_fit(const Arguments& arguments, const Measurements& data, const Fit& found) {
  const LinearOutcome& outcome = found.outcome;
  const double solution_norm = norm_of(found.x);
  if (arguments.json) {
    print_json({{"status", to_string(outcome.status)},
                {"message", outcome.message},
                {"solver", outcome.solver},
                {"residual_norm", outcome.residual_norm},
                {"solution_norm", solution_norm},
                {"backward_error", outcome.backward_error},
                {"products", json_number(outcome.products)},
                {"iterations", outcome.iterations},
                {"seconds", outcome.seconds}});
    return;
  }
  fmt::print("{}\n", data.heading());
  print_table({{"status", fmt::format("{}: {}", outcome.status, outcome.message)},
               {"residual", fmt::format("{:.6g}, backward error {:.1e}", outcome.residual_norm,
                                        outcome.backward_error)},
               {"norm of x", fmt::format("{:.8g}", solution_norm)},
               {"work", work_text(outcome)}},
              "  ");
}

}  // namespace

ExitCode lstsq_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  if (given.threads) set_max_threads(*given.threads);
  TargetArguments named = arguments.target;
  if (named.problem && given.preconditioner)
    named.bindings.clear();  // They are the preconditioner's.
  const Target target = load_target(named);
  const Measurements data(given, target);
  const LstsqOptions options = lstsq_options(arguments, target, data);
  if (given.out) io::check_writable({*given.out});

  const Fit found = fit(target.A, data, given, options);
  if (given.out) io::write_arrays({{*given.out, found.x}});
  print_fit(arguments, data, found);
  return found.outcome.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
