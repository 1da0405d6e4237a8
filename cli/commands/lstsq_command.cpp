#include <sparsop/io/files.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/solvers/linear/inverse/lstsq.hpp>

#include "report/pages.hpp"

namespace sparsop::cli {
namespace {

struct Fit {
  LinearOutcome outcome;
  Array x;
};

/// Several measurement vectors are solved as one long vector, with kron(I, A). A product with
/// kron(I, A) counts as one product with A for each vector.
Operator stacked(const Operator& A, const Measurements& data) {
  return data.count() == 1 ? A : repeat_diag(A, data.count());
}

LstsqOptions lstsq_options(const Arguments& arguments, const Target& target,
                           const Measurements& data) {
  const SolveArguments& given = arguments.solve;
  LstsqOptions options{.damp = given.damp,
                       .stop = stopping_of(given),
                       .solver = given.solver,
                       .restart = given.restart};
  if (options.stop.max_products) *options.stop.max_products /= data.count();
  if (given.preconditioner) {
    options.preconditioner =
        stacked(parse_operator_on_x(*given.preconditioner, arguments.target, target), data);
  }
  options.x0 = read_start(arguments, target);
  options.monitor.keep_history = given.report.has_value();
  return options;
}

bool is_complex_fit(const Operator& A, const LstsqOptions& options) {
  return A.is_complex() || (options.preconditioner && options.preconditioner->is_complex()) ||
         (options.x0 && options.x0->is_complex());
}

Fit fit(const Operator& A, const Measurements& data, const SolveArguments& given,
        LstsqOptions options) {
  SolveWatcher watcher;
  const auto vectors = static_cast<double>(data.count());
  options.monitor.callback = [&](Progress progress) {
    progress.products *= vectors;
    return watcher.report(progress);
  };
  return data.in_working_scalar(
      given, is_complex_fit(A, options), [&]<class T>(const Matrix<T>& b) {
        auto result = lstsq(stacked(A, data), In<T>(b.data(), b.size()), options);
        result.products *= vectors;
        return Fit{static_cast<const LinearOutcome&>(result), data.unstacked(result.x)};
      });
}

void print_fit(const Arguments& arguments, const Target& target, const Measurements& data,
               const Fit& found) {
  const LinearOutcome& outcome = found.outcome;
  const double solution_norm = norm_of(found.x);
  if (arguments.json) {
    print_outcome_json(outcome, target.with_origin({{"residual_norm", outcome.residual_norm},
                                                    {"solution_norm", solution_norm},
                                                    {"backward_error", outcome.backward_error}}));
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
  const Target target = load_for_solver(arguments);
  const Measurements data(given, target);
  const LstsqOptions options = lstsq_options(arguments, target, data);
  const Signal signal(arguments, target, data.count());
  signal.check_outputs(is_complex_fit(target.A, options) || data.b().is_complex(), {},
                       report_path(given));

  const Fit found = fit(target.A, data, given, options);
  std::vector<io::Output> outputs = signal.outputs(found.x);
  if (given.report) {
    const report::Signals signals = signals_of(target, data, signal, found.x);
    outputs.push_back(
        {*given.report, report::lstsq_page(subject_of(target, data), found.outcome, signals)});
  }
  io::write_files(outputs);
  print_fit(arguments, target, data, found);
  return found.outcome.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
