#include <algorithm>
#include <limits>

#include <sparsop/base/text.hpp>
#include <sparsop/report/chart.hpp>

#include "report/pages.hpp"

namespace sparsop::cli {
namespace {

using report::Chart, report::Point, report::Series, report::Stroke;

bool has_run(const BenchedProblem& problem) {
  return std::ranges::any_of(problem.comparison.rows,
                             [](const auto& row) { return row.outcome.has_value(); });
}

/// Dolan and More's performance profile: the share of problems that a solver solves within a factor
/// of the best cost.
Chart profile_chart(const BenchResults& results, const std::string& unit, double Outcome::* cost,
                    double least_cost) {
  const auto cost_of = [&](const sparco::BenchmarkRow& row) {
    return row.is_solved() && row.outcome ? std::max((*row.outcome).*cost, least_cost)
                                          : std::numeric_limits<double>::infinity();
  };
  std::vector<std::vector<double>> ratios(results.solvers.size());
  double widest = 2;
  for (const BenchedProblem& problem : results.problems) {
    const auto& rows = problem.comparison.rows;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (!rows[i].is_solved()) continue;
      ratios[i].push_back(cost_of(rows[i]) / cost_of(*std::ranges::min_element(rows, {}, cost_of)));
      widest = std::max(widest, ratios[i].back());
    }
  }
  widest *= 1.25;
  const auto count = static_cast<double>(std::ranges::count_if(results.problems, has_run));
  Chart chart{.title = "Profile of " + unit,
              .x = {.label = unit + ", as a multiple of the best solver's",
                    .is_log = true,
                    .low = 1,
                    .high = widest},
              .y = {.label = "share of problems solved", .low = -0.02, .high = 1.02}};
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    std::ranges::sort(ratios[i]);
    std::vector<Point> steps{{1, 0}};
    for (const double ratio : ratios[i])
      steps.push_back({ratio, static_cast<double>(steps.size()) / count});
    steps.push_back({widest, steps.back().y});
    chart.series.push_back({results.solvers[i], steps, Stroke::steps, i});
  }
  return chart;
}

Chart race_chart(const BenchedProblem& problem, double tolerance) {
  Chart chart{.title = problem.label(),
              .x = {.label = "products with A or A'", .is_log = true},
              .y = {.label = problem.comparison.is_of_sum ? "gap, or infeasibility"
                                                          : "gap, or misfit beyond sigma",
                    .is_log = true,
                    .low = std::max(tolerance / 10, 1e-17)},
              .series = {{"", {{0, tolerance}}, Stroke::level}},
              .width = report::Width::third};
  for (std::size_t colour = 0; const sparco::BenchmarkRow& row : problem.comparison.rows) {
    Series& series = chart.series.emplace_back(Series{row.solver, {}, Stroke::steps, colour++});
    for (const auto& [products, error] : row.milestones) series.points.push_back({products, error});
  }
  return chart;
}

std::string budget_text(const Stopping& stop) {
  std::vector<std::string> budgets;
  if (stop.max_time) budgets.push_back(fmt::format("{:g} seconds", *stop.max_time));
  if (stop.max_products) budgets.push_back(fmt::format("{} products", *stop.max_products));
  if (stop.max_iterations) budgets.push_back(fmt::format("{} iterations", *stop.max_iterations));
  return detail::joined(budgets, " and ");
}

}  // namespace

std::string bench_page(const BenchResults& results) {
  report::Page page(
      "Benchmark",
      fmt::format("Each run has at most {}. It is optimal once its x passes one shared test: "
                  "{} and a proven gap, both to {:g}.",
                  budget_text(results.stop),
                  results.has_sums() ? "feasibility" : "a misfit within sigma",
                  results.tolerance()));
  const auto& problems = results.problems;
  if (std::ranges::count(problems, sparco::Origin::stand_in, &BenchedProblem::origin) > 0) {
    page.warning(
        "Problems marked stand-in have synthetic data. Their results are not those of the "
        "originals.");
  }
  if (!problems.empty() && problems.back().comparison.is_interrupted)
    page.warning("The benchmark was interrupted.");
  page.table(bench_summary(results));
  page.paragraph(detail::joined(bench_remarks(results), " "));

  page.section("Performance profiles");
  page.figures({chart_figure(profile_chart(results, "products", &Outcome::products, 1)),
                chart_figure(profile_chart(results, "seconds", &Outcome::seconds, 1e-9))});
  page.section("Gap against products");
  page.paragraph(
      "The least tolerance that any point so far would pass, against the reference's bound. The "
      "dashed level is the one asked for.");
  std::vector<std::string> races;
  for (const BenchedProblem& problem : problems) {
    if (has_run(problem)) races.push_back(chart_figure(race_chart(problem, results.tolerance())));
  }
  page.figures(races);
  page.section("Runs");
  page.table(bench_table(results));
  return page.html();
}

}  // namespace sparsop::cli
