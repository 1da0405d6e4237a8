// The pages of solve and pareto.
#include <sparsop/solvers/objective/certificates/formulation.hpp>

#include "problem_facts.hpp"
#include "report/chart.hpp"
#include "report/pages.hpp"
#include "report/signal_figures.hpp"

namespace sparsop::cli {
namespace {

using detail::Formulation;

Formulation formulation_of(const SolveOptions& options) {
  return Formulation::choose(options.sigma, options.tau, options.lambda);
}

Page begin_page(const Solving& solving) {
  const auto& problem = solving.target.problem;
  Page page(solving.data.heading(), problem ? problem->info.description : "");
  if (solving.target.is_stand_in()) {
    page.warning(
        "The data is a synthetic stand-in. These are not results on the original problem.");
  }
  return page;
}

void add_problem_facts(Page& page, const Solving& solving) {
  page.section("Problem");
  const auto& problem = solving.target.problem;
  Table facts = problem ? problem_table(*problem) : Table();
  facts.insert(facts.begin(), {"operator", detail::short_name(solving.target.A)});
  if (const auto& file = solving.data.file()) facts.push_back({"b, read from", *file});
  page.facts(facts);
  if (!problem) return;
  for (const std::string& citation : problem->info.citations) page.paragraph(citation + '.');
}

Table work_facts(const Outcome& outcome) {
  return {{"status", std::string(to_string(outcome.status))},
          {"solver", outcome.solver},
          {"products", fmt::format("{:.7g}", outcome.products)},
          {"iterations", std::to_string(outcome.iterations)},
          {"seconds", fmt::format("{:.3g}", outcome.seconds)}};
}

Chart gap_chart(const Solving& solving, const SparseOutcome& outcome) {
  const Formulation formulation = formulation_of(solving.options);
  const double tolerance = solving.options.stop.tolerance.value_or(default_tolerance);
  const double norm_b = norm_of(solving.data.b());
  // Under sigma, a point that does not fit can have no gap at all.
  const bool must_fit = formulation.kind == Formulation::sigma;
  const auto error = [&](double gap, double residual_norm) {
    return must_fit ? std::max(gap, formulation.infeasibility(residual_norm, norm_b)) : gap;
  };
  Series alone{"gap alone", {}, Stroke::backdrop};
  Series whole{must_fit ? "gap, or misfit beyond sigma" : "gap", {}};
  for (const Progress& now : outcome.history) {
    if (must_fit) alone.points.push_back({now.products, now.gap});
    whole.points.push_back({now.products, error(now.gap, now.residual_norm)});
  }
  return {.title = "Gap against products",
          .x = {.label = "products with A or A'", .low = 0},
          .y = {.label = "relative size", .is_log = true, .low = std::max(tolerance / 100, 1e-17)},
          .series = {alone,
                     whole,
                     {"tolerance", {{0, tolerance}}, Stroke::level},
                     {"result",
                      {{outcome.products, error(outcome.gap, outcome.residual_norm)}},
                      Stroke::dots,
                      2}}};
}

/// From the last point at each tau, along the tangent to the level sigma, and up to the next.
Series newton_steps(const std::vector<Progress>& history, double norm_b, double sigma) {
  Series steps{"Newton steps", {{0, norm_b}}, Stroke::thin, 1};
  for (std::size_t i = 0; i < history.size(); ++i) {
    const Progress& now = history[i];
    if (now.tau == 0 || (i + 1 < history.size() && history[i + 1].tau == now.tau)) continue;
    steps.points.insert(steps.points.end(), {{now.tau, sigma}, {now.tau, now.residual_norm}});
  }
  if (steps.points.size() == 1) steps.points.clear();
  return steps;
}

Chart curve_chart(const Solving& solving, const ParetoCurve& curve) {
  Series proved{"curve", {}, Stroke::dotted_line};
  Series rough{"unfinished, above the curve", {}, Stroke::dots, 3};
  for (const ParetoPoint& point : curve.points) {
    const bool is_on_curve = point.status == Status::optimal || point.status == Status::infeasible;
    (is_on_curve ? proved : rough).points.push_back({point.tau, point.sigma});
  }
  const double sigma = solving.options.sigma.value_or(0);
  Chart chart{
      .title = "Pareto curve",
      .x = {.label = fmt::format("tau, the {} norm of x", solving.options.gauge.name()), .low = 0},
      .y = {"misfit |b - Ax|"},
      .series = {newton_steps(curve.history, norm_of(solving.data.b()), sigma), proved, rough}};
  if (solving.options.sigma) chart.series.push_back({"sigma", {{0, sigma}}, Stroke::level});
  return chart;
}

void credit_newton_steps(Page& page, const Outcome& outcome, const Chart& trade_off) {
  if (outcome.solver == "auto" && !trade_off.series.front().points.empty()) {
    page.paragraph(
        "The Newton steps are those of a separate, rough run of spgl1; auto takes none.");
  }
}

}  // namespace

bool is_page(const std::filesystem::path& path) {
  return io::extension_of(path) == ".html" || io::extension_of(path) == ".htm";
}

std::vector<std::filesystem::path> report_path(const SolveArguments& arguments) {
  if (!arguments.report) return {};
  require(is_page(*arguments.report), "{}: the name of a report must end in .html",
          *arguments.report);
  return {*arguments.report};
}

std::string solve_page(const Solving& solving, const SparseOutcome& outcome, const Array& x,
                       const Signal& signal, const ParetoCurve& curve) {
  Page page = begin_page(solving);
  const Formulation formulation = formulation_of(solving.options);
  Table facts = work_facts(outcome);
  if (!outcome.phases.empty()) facts.push_back({"phases", phases_text(outcome)});
  facts.insert(facts.end(),
               {{std::string(formulation.name()), fmt::format("{:.6g}", formulation.value)},
                {"objective", fmt::format("{:.8g}", outcome.objective)},
                {"gap", fmt::format("{:.1e}", outcome.gap)},
                {"residual", fmt::format("{:.4g}", outcome.residual_norm)},
                {"nonzeros", fmt::format("{} of {}", outcome.nonzeros, x.size())}});
  if (const auto& truth = signal.truth(); truth && norm_of(*truth) > 0) {
    facts.push_back(
        {"signal error",
         fmt::format("{:.2g}", norm_of(difference_of(signal.from(x), *truth)) / norm_of(*truth))});
  }
  page.facts(facts);
  if (outcome.status != Status::optimal) {
    const bool misfits =
        formulation.kind == Formulation::sigma && outcome.residual_norm > formulation.value;
    page.warning(fmt::format("Not proved optimal: {}.{}", outcome.message,
                             misfits ? " The residual is above sigma." : ""));
  }
  add_signal_figures(page, solving, signal, x);

  page.section("Convergence");
  Chart trade_off = curve_chart(solving, curve);
  trade_off.series.push_back(
      {"result", {{outcome.gauge_value, outcome.residual_norm}}, Stroke::dots, 2});
  page.figures({chart_figure(gap_chart(solving, outcome)), chart_figure(trade_off)});
  page.paragraph(
      curve.points.empty()
          ? "The curve was not traced: " + curve.message + '.'
          : fmt::format(
                "The curve was traced afterwards, with {} products that are not counted above.",
                curve.products));
  credit_newton_steps(page, outcome, trade_off);
  add_problem_facts(page, solving);
  return page.html();
}

std::string pareto_page(const Solving& solving, const ParetoCurve& curve, const Table& points) {
  Page page = begin_page(solving);
  page.facts(work_facts(curve));
  if (curve.status != Status::optimal)
    page.warning("Not every point is proved: " + curve.message + '.');
  page.section("Trade-off");
  const Chart trade_off = curve_chart(solving, curve);
  const auto against_tau = [&](const char* title, const ChartAxis& axis, auto member) {
    Series series{"", {}, Stroke::dotted_line};
    for (const ParetoPoint& point : curve.points)
      series.points.push_back({point.tau, static_cast<double>(point.*member)});
    return chart_figure({.title = title, .x = trade_off.x, .y = axis, .series = {series}});
  };
  page.figures(
      {chart_figure(trade_off),
       against_tau("The matching penalty", {"lambda"}, &ParetoPoint::lambda),
       against_tau("Nonzeros", {"entries of x"}, &ParetoPoint::nonzeros),
       against_tau("Cost of each point", {"products with A or A'"}, &ParetoPoint::products)});
  credit_newton_steps(page, curve, trade_off);
  page.section("Points");
  page.table(points);
  add_problem_facts(page, solving);
  return page.html();
}

}  // namespace sparsop::cli
