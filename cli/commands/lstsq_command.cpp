#include <sparsop/io/files.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/solvers/linear/inverse/lstsq.hpp>

#include "measurements.hpp"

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
        stacked(parse_expression(*given.preconditioner, arguments.target), data);
  }
  if (given.x0) options.x0 = read_vectors(*given.x0, target.A.cols(), "columns");
  return options;
}

Fit fit(const Operator& A, const Measurements& data, const SolveArguments& given,
        LstsqOptions options) {
  SolveWatcher watcher;
  const auto vectors = static_cast<double>(data.count());
  options.monitor.callback = [&](Progress progress) {
    progress.products *= vectors;
    return watcher.report(progress);
  };
  const bool is_complex = A.is_complex() ||
                          (options.preconditioner && options.preconditioner->is_complex()) ||
                          (options.x0 && options.x0->is_complex());
  return data.in_working_scalar(given, is_complex, [&]<class T>(const Matrix<T>& b) {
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
  if (given.out) io::check_writable({*given.out});

  const Fit found = fit(target.A, data, given, options);
  if (given.out) io::write_array(*given.out, found.x);
  print_fit(arguments, target, data, found);
  return found.outcome.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
