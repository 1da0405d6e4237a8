// The page of a result, whose fields are read from the Python object.
#include "arrays.hpp"

#ifdef SPARSOP_WITHOUT_IO

void sparsop::python::bind_report(nb::module_& /*module*/) {}

#else

#include <sparsop/io/files.hpp>
#include <sparsop/report/run_pages.hpp>

namespace sparsop::python {
namespace {

namespace report = detail::report;

template <class T>
void read_field(nb::handle owner, const char* name, T& member) {
  member = nb::cast<T>(owner.attr(name));
}

void read_field(nb::handle owner, const char* name, Status& member) {
  using enum Status;
  const auto word = nb::cast<std::string>(owner.attr(name));
  for (const Status status : {optimal, converged, limit, stalled, interrupted, infeasible}) {
    if (to_string(status) == word) member = status;
  }
}

template <class Kind>
Kind outcome_of(nb::handle result) {
  Kind outcome;
  read_field(result, "status", outcome.status);
  read_field(result, "message", outcome.message);
  read_field(result, "solver", outcome.solver);
  read_field(result, "residual_norm", outcome.residual_norm);
  read_field(result, "products", outcome.products);
  read_field(result, "iterations", outcome.iterations);
  read_field(result, "seconds", outcome.seconds);
  for (const nb::handle given : result.attr("history")) {
    Progress& now = outcome.history.emplace_back();
    read_field(given, "products", now.products);
    read_field(given, "objective", now.objective);
    read_field(given, "gap", now.gap);
  }
  return outcome;
}

void read_phases(nb::handle result, Outcome& outcome) {
  for (const nb::handle given : result.attr("phases")) {
    PhaseWork& phase = outcome.phases.emplace_back();
    read_field(given, "name", phase.name);
    read_field(given, "products", phase.products);
  }
}

report::Subject subject_named(const std::string& title) {
  return {.title = title,
          .without_history = "The run kept no history. For a chart, solve with history=True."};
}

/// A last axis of length 3, after those of a picture, holds colours.
report::Signals signals_for(Array x) {
  report::Layout layout{x.shape()};
  if (layout.shape.size() > 2 && layout.shape.back() == 3)
    layout.channel_axis = std::ssize(layout.shape) - 1;
  return {std::move(layout), std::move(x)};
}

std::string page_of_solve(const std::string& title, nb::handle result, Array x) {
  auto outcome = outcome_of<SparseOutcome>(result);
  read_field(result, "objective", outcome.objective);
  read_field(result, "gap", outcome.gap);
  read_field(result, "nonzeros", outcome.nonzeros);
  read_phases(result, outcome);
  return report::solve_page(subject_named(title), outcome, signals_for(std::move(x)));
}

std::string page_of_minimize(const std::string& title, nb::handle result, Array x) {
  auto outcome = outcome_of<SumResult>(result);
  read_field(result, "terms", outcome.terms);
  read_field(result, "values", outcome.values);
  read_field(result, "objective", outcome.objective);
  read_field(result, "dual_objective", outcome.dual_objective);
  read_field(result, "gap", outcome.gap);
  read_field(result, "infeasibility", outcome.infeasibility);
  read_phases(result, outcome);
  return report::minimize_page(subject_named(title), outcome, signals_for(std::move(x)));
}

std::string page_of_lstsq(const std::string& title, nb::handle result, Array x) {
  auto outcome = outcome_of<LinearOutcome>(result);
  read_field(result, "backward_error", outcome.backward_error);
  return report::lstsq_page(subject_named(title), outcome, signals_for(std::move(x)));
}

std::string page_of_pareto(const std::string& title, nb::handle result) {
  auto curve = outcome_of<ParetoCurve>(result);
  for (const nb::handle given : result.attr("points")) {
    ParetoPoint& point = curve.points.emplace_back();
    read_field(given, "tau", point.tau);
    read_field(given, "sigma", point.sigma);
    read_field(given, "lam", point.lambda);
    read_field(given, "status", point.status);
    read_field(given, "nonzeros", point.nonzeros);
    read_field(given, "products", point.products);
  }
  return report::pareto_page(subject_named(title), curve);
}

void write_page(const nb::bytes& name, const std::string& html) {
  const std::filesystem::path path = std::string(name.c_str(), name.size());
  report::require_page(path);
  io::write_files({{path, html}});
}

}  // namespace

void bind_report(nb::module_& module) {
  module.def("solve_page", &page_of_solve, "title"_a, "result"_a, "x"_a);
  module.def("minimize_page", &page_of_minimize, "title"_a, "result"_a, "x"_a);
  module.def("lstsq_page", &page_of_lstsq, "title"_a, "result"_a, "x"_a);
  module.def("pareto_page", &page_of_pareto, "title"_a, "result"_a);
  module.def("write_page", &write_page, "name"_a, "html"_a);
}

}  // namespace sparsop::python

#endif
