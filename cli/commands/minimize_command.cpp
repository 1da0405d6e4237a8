#include <sparsop/solvers/minimize.hpp>
#include <sparsop/solvers/objective/terms/layout.hpp>

#include "commands/solution.hpp"
#include "state_file.hpp"
#include "sum_target.hpp"

namespace sparsop::cli {
namespace {

MinimizeOptions minimize_options(const Arguments& arguments, const SumTarget& posed) {
  const SolveArguments& given = arguments.solve;
  MinimizeOptions options{.x0 = read_start(arguments, posed.target),
                          .stop = stopping_of(given),
                          .solver = given.solver,
                          .parameters = parse_pairs("--option", given.solver_options)};
  if (options.x0) options.x0 = options.x0->reshaped({options.x0->size()});
  if (given.start) options.start = read_state(*given.start, posed.sum.size());
  return options;
}

void check_sum_outputs(const SolveArguments& given, const terms::Sum& sum, const Signal& signal) {
  std::vector<std::filesystem::path> arrays;
  if (given.state_out) arrays = state_arrays(*given.state_out, sum.size());
  if (given.history_out) arrays.emplace_back(*given.history_out);
  signal.check_outputs(detail::layout_of(sum, nullptr).is_complex, arrays, report_path(given));
}

SumResult watched_minimize(const terms::Sum& sum, const SolveArguments& given,
                           MinimizeOptions options) {
  SolveWatcher watcher;
  options.monitor = watcher.monitor();
  options.monitor.keep_history = given.history_out || given.report;
  return minimize(sum, options);
}

std::string sum_heading(const SumTarget& posed, const Array& x) {
  if (posed.target.problem) return posed.target.heading();
  return fmt::format("{} term{}, {} {} unknowns", posed.sum.size(),
                     posed.sum.size() == 1 ? "" : "s", detail::shape_text(x.shape()),
                     x.is_complex() ? "complex" : "real");
}

std::string sum_page(const SolveArguments& given, const SumTarget& posed, const Measurements& data,
                     const Signal& signal, const SumResult& result) {
  report::Subject subject = subject_of(posed.target, data);
  subject.title = sum_heading(posed, result.x);
  subject.posed = {.tolerance = given.tolerance};
  const Array x = data.unstacked(result.x);
  return report::minimize_page(subject, result,
                               data.b().size() > 0 ? signals_of(posed.target, data, signal, x)
                                                   : report::Signals{signal.layout(), x});
}

void print_sum(const Arguments& arguments, const SumTarget& posed, const SumResult& result) {
  if (arguments.json) {
    Json fields{{"objective", result.objective},
                {"dual_objective", result.dual_objective},
                {"gap", result.gap},
                {"phases", phases_json(result)}};
    fields.update(terms_json(result));
    print_outcome_json(result, posed.target.with_origin(fields));
    return;
  }
  fmt::print("{}\n", sum_heading(posed, result.x));
  Table table{{"status", fmt::format("{}: {}", result.status, result.message)},
              {"objective", objective_text(result.objective, result.dual_objective, result.gap)},
              {"work", work_text(result)}};
  if (!result.phases.empty()) table.push_back({"phases", report::phases_text(result)});
  print_table(table, "  ");
  print_terms(result);
}

}  // namespace

ExitCode minimize_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  const SumTarget posed = load_sum(arguments);
  const Measurements data(given, posed.target);
  const MinimizeOptions options = minimize_options(arguments, posed);
  const Signal signal(arguments, posed.target, std::max<Index>(data.count(), 1));
  check_sum_outputs(given, posed.sum, signal);

  const SumResult result = watched_minimize(posed.sum, given, options);
  std::vector<io::Output> outputs = signal.outputs(data.unstacked(result.x));
  if (given.state_out)
    std::ranges::move(state_outputs(*given.state_out, result), std::back_inserter(outputs));
  if (given.history_out) outputs.push_back({*given.history_out, history_table(result)});
  if (given.report)
    outputs.push_back({*given.report, sum_page(given, posed, data, signal, result)});
  io::write_files(outputs);
  print_sum(arguments, posed, result);
  return exit_code(result);
}

}  // namespace sparsop::cli
