#include <sparsop/io/files.hpp>
#include <sparsop/report/chart.hpp>
#include <sparsop/report/run_pages.hpp>
#include <sparsop/solvers/objective/certificates/formulation.hpp>

namespace sparsop::detail::report {
namespace {

Formulation formulation_of(const Posed& posed) {
  return Formulation::choose(posed.sigma, posed.tau, posed.lambda);
}

Page begin_page(const Subject& subject) {
  Page page(subject.title, subject.description);
  if (!subject.warning.empty()) page.warning(subject.warning);
  return page;
}

std::string end_page(Page& page, const Subject& subject) {
  if (!subject.facts.empty()) {
    page.section("Problem");
    page.facts(subject.facts);
  }
  for (const std::string& citation : subject.citations) page.paragraph(citation + '.');
  return page.html();
}

Table work_facts(const Outcome& outcome) {
  return {{"status", std::string(to_string(outcome.status))},
          {"solver", outcome.solver},
          {"products", fmt::format("{:.7g}", outcome.products)},
          {"iterations", std::to_string(outcome.iterations)},
          {"seconds", fmt::format("{:.3g}", outcome.seconds)}};
}

void add_signal_error(Table& facts, const Signals& signals) {
  const auto norm = [](const Array& values) { return shown_values(values).norm(); };
  if (const auto& truth = signals.truth; truth && norm(*truth) > 0) {
    const double error = norm(difference_of(signals.recovered, *truth)) / norm(*truth);
    facts.push_back({"signal error", fmt::format("{:.2g}", error)});
  }
}

Table solve_facts(const Subject& subject, const SparseOutcome& outcome, const Signals& signals) {
  Table facts = work_facts(outcome);
  if (!outcome.phases.empty()) facts.push_back({"phases", phases_text(outcome)});
  if (subject.posed) {
    const Formulation formulation = formulation_of(*subject.posed);
    facts.push_back({std::string(formulation.name()), fmt::format("{:.6g}", formulation.value)});
  }
  const Index unknowns = (signals.coefficients ? *signals.coefficients : signals.recovered).size();
  facts.insert(facts.end(), {{"objective", fmt::format("{:.8g}", outcome.objective)},
                             {"gap", fmt::format("{:.1e}", outcome.gap)},
                             {"residual", fmt::format("{:.4g}", outcome.residual_norm)},
                             {"nonzeros", fmt::format("{} of {}", outcome.nonzeros, unknowns)}});
  add_signal_error(facts, signals);
  return facts;
}

/// The history's `gap`, which has this name, down to that of the result.
Chart progress_chart(const std::string& title, const std::string& name, const Outcome& outcome,
                     double last) {
  Series steps{name, {}};
  for (const Progress& now : outcome.history) steps.points.push_back({now.products, now.gap});
  return {.title = title,
          .x = {.label = "products with A or A'", .low = 0},
          .y = {.label = "relative size", .is_log = true},
          .series = {steps, {"result", {{outcome.products, last}}, Stroke::dots, 2}}};
}

Chart gap_chart(const std::optional<Posed>& posed, const Outcome& outcome, double gap) {
  Chart chart = progress_chart("Gap against products", "gap", outcome, gap);
  if (!posed) return chart;
  const double tolerance = posed->tolerance.value_or(default_tolerance);
  chart.y.low = std::max(tolerance / 100, 1e-17);
  chart.series.insert(chart.series.end() - 1, {"tolerance", {{0, tolerance}}, Stroke::level});
  return chart;
}

/// The objective settles long before a sum has a bound, which the gap alone would hide.
Chart sum_chart(const std::optional<Posed>& posed, const SumResult& result) {
  Chart chart = gap_chart(posed, result, result.gap);
  Series distance{"objective, against the result's", {}, Stroke::thin, 1};
  for (const Progress& now : result.history)
    distance.points.push_back({now.products, std::abs((now.objective / result.objective) - 1)});
  chart.series.insert(chart.series.begin() + 1, distance);
  return chart;
}

Chart solve_chart(const std::optional<Posed>& posed, const SparseOutcome& outcome) {
  Chart chart = gap_chart(posed, outcome, outcome.gap);
  if (!posed) return chart;
  std::vector<Series>& series = chart.series;
  const Formulation formulation = formulation_of(*posed);
  if (formulation.kind != Formulation::sigma) return chart;

  // Under sigma, a point that does not fit can have no gap at all.
  const auto error = [&](const auto& state) {
    return Point{state.products, std::max(state.gap, formulation.infeasibility(state.residual_norm,
                                                                               posed->norm_b))};
  };
  Series whole{"gap, or misfit beyond sigma", {}};
  for (const Progress& now : outcome.history) whole.points.push_back(error(now));
  series.front().name = "gap alone";
  series.front().stroke = Stroke::backdrop;
  series.back().points = {error(outcome)};
  series.insert(series.begin() + 1, whole);
  return chart;
}

bool lacks_history(const Subject& subject, const Outcome& outcome) {
  return outcome.history.empty() && !subject.without_history.empty();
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

Chart curve_chart(const Subject& subject, const ParetoCurve& curve) {
  Series proved{"curve", {}, Stroke::dotted_line};
  Series rough{"unfinished, above the curve", {}, Stroke::dots, 3};
  for (const ParetoPoint& point : curve.points) {
    const bool is_on_curve = point.status == Status::optimal || point.status == Status::infeasible;
    (is_on_curve ? proved : rough).points.push_back({point.tau, point.sigma});
  }
  const Posed posed = subject.posed.value_or(Posed());
  const double sigma = posed.sigma.value_or(0);
  const std::string gauge = posed.gauge.empty() ? "norm" : posed.gauge + " norm";
  Chart chart{.title = "Pareto curve",
              .x = {.label = fmt::format("tau, the {} of x", gauge), .low = 0},
              .y = {"misfit |b - Ax|"},
              .series = {newton_steps(curve.history, posed.norm_b, sigma), proved, rough}};
  if (posed.sigma) chart.series.push_back({"sigma", {{0, sigma}}, Stroke::level});
  return chart;
}

void credit_newton_steps(Page& page, const Outcome& outcome, const Chart& trade_off) {
  if (outcome.solver == "auto" && !trade_off.series.front().points.empty()) {
    page.paragraph(
        "The Newton steps are those of a separate, rough run of spgl1; auto takes none.");
  }
}

void add_convergence(Page& page, const Subject& subject, const SparseOutcome& outcome,
                     const std::optional<ParetoCurve>& curve) {
  page.section("Convergence");
  std::vector<std::string> figures;
  if (lacks_history(subject, outcome)) {
    page.paragraph(subject.without_history);
  } else {
    figures.push_back(chart_figure(solve_chart(subject.posed, outcome)));
  }
  if (!curve) {
    page.figures(figures);
    return;
  }
  Chart trade_off = curve_chart(subject, *curve);
  trade_off.series.push_back(
      {"result", {{outcome.gauge_value, outcome.residual_norm}}, Stroke::dots, 2});
  figures.push_back(chart_figure(trade_off));
  page.figures(figures);
  page.paragraph(
      curve->points.empty()
          ? "The curve was not traced: " + curve->message + '.'
          : fmt::format(
                "The curve was traced afterwards, with {} products that are not counted above.",
                curve->products));
  credit_newton_steps(page, outcome, trade_off);
}

}  // namespace

bool is_page(const std::filesystem::path& path) {
  return io::extension_of(path) == ".html" || io::extension_of(path) == ".htm";
}

void require_page(const std::filesystem::path& path) {
  require(is_page(path), "{}: the name of a report must end in .html", path.string());
}

std::string solve_page(const Subject& subject, const SparseOutcome& outcome, const Signals& signals,
                       const std::optional<ParetoCurve>& curve) {
  Page page = begin_page(subject);
  page.facts(solve_facts(subject, outcome, signals));
  if (outcome.status != Status::optimal) {
    const std::optional<Posed>& posed = subject.posed;
    const bool misfits =
        posed && !posed->tau && !posed->lambda && outcome.residual_norm > posed->sigma.value_or(0);
    page.warning(fmt::format("Not proved optimal: {}.{}", outcome.message,
                             misfits ? " The residual is above sigma." : ""));
  }
  add_signal_figures(page, signals);
  add_convergence(page, subject, outcome, curve);
  return end_page(page, subject);
}

std::string minimize_page(const Subject& subject, const SumResult& result, const Signals& signals) {
  Page page = begin_page(subject);
  Table facts = work_facts(result);
  if (!result.phases.empty()) facts.push_back({"phases", phases_text(result)});
  facts.insert(facts.end(), {{"objective", fmt::format("{:.8g}", result.objective)},
                             {"bound", fmt::format("{:.8g}", result.dual_objective)},
                             {"gap", fmt::format("{:.1e}", result.gap)}});
  if (result.infeasibility > 0)
    facts.push_back({"infeasibility", fmt::format("{:.1e}", result.infeasibility)});
  add_signal_error(facts, signals);
  page.facts(facts);
  if (result.status != Status::optimal) page.warning("Not proved optimal: " + result.message + '.');
  page.section("Terms");
  page.table(term_rows(result));
  add_signal_figures(page, signals);
  page.section("Convergence");
  if (lacks_history(subject, result)) {
    page.paragraph(subject.without_history);
  } else {
    page.figures({chart_figure(sum_chart(subject.posed, result))});
  }
  return end_page(page, subject);
}

std::string lstsq_page(const Subject& subject, const LinearOutcome& outcome,
                       const Signals& signals) {
  Page page = begin_page(subject);
  Table facts = work_facts(outcome);
  facts.insert(facts.end(), {{"residual", fmt::format("{:.4g}", outcome.residual_norm)},
                             {"backward error", fmt::format("{:.1e}", outcome.backward_error)}});
  page.facts(facts);
  if (!outcome.converged()) page.warning("Not converged: " + outcome.message + '.');
  add_signal_figures(page, signals);
  page.section("Convergence");
  if (lacks_history(subject, outcome)) {
    page.paragraph(subject.without_history);
  } else {
    page.figures({chart_figure(progress_chart("Backward error against products", "backward error",
                                              outcome, outcome.backward_error))});
  }
  return end_page(page, subject);
}

std::string pareto_page(const Subject& subject, const ParetoCurve& curve) {
  Page page = begin_page(subject);
  page.facts(work_facts(curve));
  if (curve.status != Status::optimal)
    page.warning("Not every point is proved: " + curve.message + '.');
  page.section("Trade-off");
  const Chart trade_off = curve_chart(subject, curve);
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
  page.table(point_rows(curve));
  return end_page(page, subject);
}

std::string phases_text(const Outcome& outcome) {
  std::string text;
  for (const PhaseWork& phase : outcome.phases) {
    text += fmt::format("{}{} ({:.10g})", text.empty() ? "" : ", ", phase.name,
                        std::round(10 * phase.products) / 10);
  }
  return text;
}

Table term_rows(const SumResult& result) {
  Table table{{"term", "value", "share"}};
  for (std::size_t i = 0; i < result.terms.size(); ++i) {
    const double share = result.values[i] / result.objective;
    table.push_back({result.terms[i], fmt::format("{:.8g}", result.values[i]),
                     std::isfinite(share) ? fmt::format("{:.1f}%", 100 * share) : ""});
  }
  return table;
}

Table point_rows(const ParetoCurve& curve) {
  Table table{{"tau", "sigma", "lambda", "nonzeros", "products", "status"}};
  for (const ParetoPoint& point : curve.points) {
    table.push_back({fmt::format("{:.6g}", point.tau), fmt::format("{:.6g}", point.sigma),
                     fmt::format("{:.4g}", point.lambda), std::to_string(point.nonzeros),
                     fmt::format("{:.7g}", point.products), std::string(to_string(point.status))});
  }
  return table;
}

}  // namespace sparsop::detail::report
