#include <sparsop/io/files.hpp>
#include <sparsop/solvers/methods/pareto/curve.hpp>

#include "gauge_choice.hpp"
#include "report/rough_runs.hpp"

namespace sparsop::cli {
namespace {

/// The columns tau, sigma and lambda.
Array curve_table(const ParetoCurve& curve) {
  Matrix<double> table(std::ssize(curve.points), 3);
  for (Index row = 0; const ParetoPoint& point : curve.points) {
    table(row, 0) = point.tau;
    table(row, 1) = point.sigma;
    table(row++, 2) = point.lambda;
  }
  return table;
}

void print_curve_as_json(const Target& target, const ParetoCurve& curve) {
  Json points = Json::array();
  for (const ParetoPoint& point : curve.points) {
    points.push_back({{"tau", point.tau},
                      {"sigma", point.sigma},
                      {"lambda", point.lambda},
                      {"gap", point.gap},
                      {"status", to_string(point.status)},
                      {"nonzeros", point.nonzeros},
                      {"products", json_number(point.products)}});
  }
  print_outcome_json(curve, target.with_origin({{"points", points}}));
}

void print_curve_as_text(const Measurements& data, const ParetoCurve& curve) {
  fmt::print("{}\n", data.heading());
  print_table(report::point_rows(curve), "  ");
  fmt::print("{}: {}; {}\n", curve.status, curve.message, work_text(curve));
}

}  // namespace

ExitCode pareto_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  const Target target = load_for_solver(arguments);
  const Measurements data(given, target);
  ParetoOptions options{.sigma = given.sigma,
                        .tau = given.tau,
                        .gauge = choose_gauge(arguments, target, data.count()),
                        .stop = stopping_of(given),
                        .solver = given.solver,
                        .parameters = parse_pairs("--option", given.solver_options)};
  options.points = given.points.value_or(options.points);
  if (target.problem && !options.sigma && !options.tau) options.sigma = target.problem->sigma;
  std::vector<std::filesystem::path> arrays;
  if (given.out) arrays.emplace_back(*given.out);
  io::check_writable(arrays, report_path(given));

  const std::optional<Operator>& W = options.gauge.analysis();
  ParetoCurve curve = data.in_working_scalar(
      given, target.A.is_complex() || (W && W->is_complex()), [&](const auto& b) {
        SolveWatcher watcher;
        options.monitor = watcher.monitor();
        options.monitor.keep_history = given.report.has_value();
        return pareto(target.A, b, options);
      });
  std::vector<io::Output> outputs;
  if (given.out) outputs.push_back({*given.out, curve_table(curve)});
  if (given.report) {
    const SolveOptions posed{.sigma = options.sigma, .tau = options.tau, .gauge = options.gauge};
    const Solving solving{target, data, posed};
    curve.history = newton_history(solving, given, curve);
    outputs.push_back({*given.report, report::pareto_page(subject_of(solving), curve)});
  }
  io::write_files(outputs);
  arguments.json ? print_curve_as_json(target, curve) : print_curve_as_text(data, curve);
  return curve.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
