#include "commands/solution.hpp"

#include <sparsop/io/files.hpp>

#include "report/rough_runs.hpp"

namespace sparsop::cli {
namespace {

/// That of the data, unless some of it is unknown.
Shape shape_of_y(const Target& target) {
  return target.data && !target.data->known ? target.data->shape : Shape{target.A.rows()};
}

void write_outputs(const SolveArguments& arguments, const Solving& solving, const Signal& signal,
                   const Solution& solution) {
  const Target& target = solving.target;
  std::vector<io::Output> outputs = signal.outputs(solution.x);
  if (arguments.dual_out)
    outputs.push_back(target.output(*arguments.dual_out, solution.y, shape_of_y(target)));
  if (arguments.analysis_dual_out) outputs.push_back({*arguments.analysis_dual_out, solution.u});
  if (arguments.history_out)
    outputs.push_back({*arguments.history_out, history_table(solution.outcome)});
  io::write_files(outputs);
  // The page needs further solves, so the results are written first.
  if (!arguments.report) return;
  const report::Signals signals = signals_of(target, solving.data, signal, solution.x);
  if (const std::optional<SumResult>& sum = solution.sum) {
    io::write_files(
        {{*arguments.report, report::minimize_page(subject_of(solving), *sum, signals)}});
    return;
  }
  ParetoCurve curve = rough_curve(solving, arguments, solution.outcome);
  curve.history = newton_history(solving, arguments, solution.outcome);
  io::write_files({{*arguments.report,
                    report::solve_page(subject_of(solving), solution.outcome, signals, curve)}});
}

std::optional<std::string> notice_of_sum(const Target& target) {
  if (!target.problem || !target.problem->sum) return std::nullopt;
  return fmt::format("this is the form with one gauge; 'minimize {}' poses the whole sum",
                     target.problem->info.name);
}

void print_as_json(const Target& target, const Solution& solution) {
  const SparseOutcome& outcome = solution.outcome;
  Json fields = target.with_origin({{"objective", outcome.objective},
                                    {"dual_objective", outcome.dual_objective},
                                    {"gap", outcome.gap},
                                    {"residual_norm", outcome.residual_norm},
                                    {"gauge_value", outcome.gauge_value},
                                    {"multiplier", outcome.multiplier},
                                    {"nonzeros", outcome.nonzeros},
                                    {"phases", phases_json(outcome)}});
  if (solution.sum) fields.update(terms_json(*solution.sum));
  if (const auto notice = notice_of_sum(target)) fields["notice"] = *notice;
  if (solution.ranks) fields["ranks"] = *solution.ranks;
  print_outcome_json(outcome, fields);
}

void print_as_text(const Solving& solving, const Solution& solution) {
  const SparseOutcome& outcome = solution.outcome;
  fmt::print("{}\n", solving.data.heading());
  Table table{{"status", fmt::format("{}: {}", outcome.status, outcome.message)},
              {"objective", objective_text(outcome.objective, outcome.dual_objective, outcome.gap)},
              {"residual", fmt::format("{:.6g}", outcome.residual_norm)},
              {"nonzeros", fmt::format("{} of {}", outcome.nonzeros, solution.x.size())},
              {"work", work_text(outcome)}};
  if (!outcome.phases.empty()) table.push_back({"phases", report::phases_text(outcome)});
  if (solution.ranks) table.push_back({"ranks", std::to_string(*solution.ranks)});
  if (const auto notice = notice_of_sum(solving.target)) table.push_back({"notice", *notice});
  print_table(table, "  ");
  if (solution.sum) print_terms(*solution.sum);
}

}  // namespace

Array history_table(const Outcome& outcome) {
  Matrix<double> table(std::ssize(outcome.history), 6);
  for (Index i = 0; i < table.rows(); ++i) {
    const Progress& now = outcome.history[i];
    const std::array row{now.products,      now.seconds,     now.objective,
                         now.residual_norm, now.gauge_value, now.gap};
    for (Index j = 0; j < table.cols(); ++j) table(i, j) = row.at(j);
  }
  return table;
}

Json phases_json(const Outcome& outcome) {
  Json phases = Json::array();
  for (const PhaseWork& phase : outcome.phases) {
    phases.push_back({{"name", phase.name},
                      {"products", json_number(phase.products)},
                      {"iterations", phase.iterations},
                      {"seconds", phase.seconds}});
  }
  return phases;
}

Json terms_json(const SumResult& result) {
  Json all = Json::array();
  for (std::size_t i = 0; i < result.terms.size(); ++i)
    all.push_back({{"name", result.terms[i]}, {"value", result.values[i]}});
  return {{"infeasibility", result.infeasibility}, {"terms", all}};
}

std::string objective_text(double objective, double bound, double gap) {
  return fmt::format("{:.8g}, lower bound {:.8g}, gap {:.1e}", objective, bound, gap);
}

void print_terms(const SumResult& result) {
  fmt::print("\n");
  print_table(report::term_rows(result), "  ");
  if (result.infeasibility > 0) fmt::print("  infeasibility {:.1e}\n", result.infeasibility);
}

SolveOptions make_options(const Arguments& all, const Target& target, const Measurements& data,
                          const std::optional<Held>& held) {
  const SolveArguments& arguments = all.solve;
  SolveOptions options{.sigma = arguments.sigma,
                       .tau = arguments.tau,
                       .lambda = arguments.lambda,
                       .gauge = choose_gauge(all, target, data.count(), held),
                       .stop = stopping_of(arguments),
                       .solver = arguments.solver,
                       .parameters = parse_pairs("--option", arguments.solver_options)};
  if (target.problem) {
    const SolveOptions posed = target.problem->posed(options);
    options.sigma = posed.sigma;
    options.lambda = posed.lambda;
  }
  options.x0 = read_start(all, target);
  if (options.x0 && held) {
    options.x0 = options.x0->visit(
        [&](const auto& whole) { return Array(whole.middleRows(held->first, held->count)); });
  }
  return options;
}

void check_outputs(const SolveArguments& given, const Solving& solving, const Signal& signal) {
  const std::optional<Operator>& W = analysis_of(solving.options.gauge);
  require(!given.analysis_dual_out || W, "--analysis-dual-out needs --norm tv or --analysis");
  std::vector<std::filesystem::path> arrays;
  for (const auto& path : {given.dual_out, given.analysis_dual_out, given.history_out}) {
    if (path) arrays.emplace_back(*path);
  }
  const bool is_complex =
      solving.target.is_complex() || solving.data.b().is_complex() || (W && W->is_complex());
  signal.check_outputs(is_complex, arrays, report_path(given));
  if (given.dual_out)
    solving.target.check_output(*given.dual_out, shape_of_y(solving.target), is_complex);
}

void deliver(const Arguments& arguments, const Solving& solving, const Signal& signal,
             const Solution& solution) {
  write_outputs(arguments.solve, solving, signal, solution);
  arguments.json ? print_as_json(solving.target, solution) : print_as_text(solving, solution);
}

}  // namespace sparsop::cli
