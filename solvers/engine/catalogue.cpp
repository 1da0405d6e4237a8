#include <algorithm>

#include <sparsop/base/registry.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>
#include <sparsop/solvers/objective/gauges/gauge_check.hpp>

namespace sparsop::detail {
namespace {

void require_suitable(const SolverInfo& solver, const SparseOptions& options, bool is_complex) {
  const std::string objection = objection_to(solver, options, is_complex);
  if (objection.empty()) return;
  std::vector<std::string> suitable;
  for (const Method& method : catalogue()) {
    if (objection_to(method.info, options, is_complex).empty())
      suitable.push_back(method.info.name);
  }
  fail("{} {}; use {}", solver.name, objection, joined(suitable));
}

/// What the ranks of split vectors must have in common, or each would take its own path.
std::string terms_of_problem(const WorkVector& b, const SparseOptions& options,
                             const std::any& own) {
  const Formulation goal = Formulation::choose(options.sigma, options.tau, options.lambda);
  std::string terms =
      fmt::format("{} {} {} {} {} {} {}", goal.name(), goal.value, options.gauge.name(),
                  b.is_complex(), b.is_single(), options.x0.has_value(), options.start.has_value());
  if (const auto* parameters = std::any_cast<Parameters>(&own)) {
    for (const auto& [name, value] : *parameters) terms += name + value.text();
  }
  return terms;
}

void run_guarded(const Method& method, Search& search, const std::any& parameters) {
  try {
    method.run(search, parameters);
  } catch (const NotFinite&) {
    search.A.fail_on_overflow();
  }
}

Registry<Method>& methods() {
  static Registry<Method> all(built_in_methods());
  return all;
}

}  // namespace

std::vector<std::reference_wrapper<const Method>> catalogue() { return methods().entries(); }

bool has_method(std::string_view name) {
  return std::ranges::any_of(catalogue(),
                             [&](const Method& method) { return method.info.name == name; });
}

const Method& find_method(std::string_view name) {
  for (const Method& method : catalogue()) {
    if (method.info.name == name) return method;
  }
  fail_unknown("solver", name, names_of(list_solvers()));
}

void add_method(Method method) {
  methods().add(std::move(method), [](const Method& added, const Method& old) {
    require(added.info.name != old.info.name, "there is already a solver named '{}'",
            old.info.name);
  });
}

Answer run_method(std::string_view name, const Operator& A, Data data, const SparseOptions& options,
                  const std::any& own) {
  const Method& method = find_method(name);
  if (method.is_entrywise) require_whole(name, A);
  const std::string_view need =
      need_for_sum(options.gauge, Space(A.cols() * data.vectors, A.domain().reducer()));
  require(need.empty(), "{} does not take {}; use auto", name, need);
  require_suitable(method.info, options, data.b.is_complex());
  require_fit_for_split(options.gauge, A, data.vectors);
  require(!is_split(A) || A.domain().agrees_on(terms_of_problem(data.b, options, own)),
          "the ranks were given different formulations, gauges, parameters or kinds of data");
  const std::any settled = method.settle(own);

  const bool is_adjoint_checked = data.is_adjoint_checked;
  const bool keeps_At_y = data.keeps_At_y;
  Search search(method.info.name, A, std::move(data), options, method.is_entrywise);
  if (keeps_At_y) search.best.judge().keep_At_y();
  if (!options.stop.proof && method.info.is_convex) search.best.judge().forgo_proofs();
  try {
    search.best.end_if_optimal();
    if (!search.run.ended() && !is_adjoint_checked)
      search.A.check_adjoints(search.b.is_complex(), search.gauge.analysis());
    if (!search.run.ended()) check_gauge(method.info.name, search.gauge, search.best.x());
    if (!search.run.ended() && options.start) search.resume(*options.start);
    if (!search.run.ended()) run_guarded(method, search, settled);
  } catch (const RunEnded&) {  // The run has its status, and the incumbent the best point.
    return search.best.take_answer();
  }
  return search.best.take_answer();
}

Answer run_within(Run& outer, std::string_view name, Data data, SparseOptions options,
                  const Parameters& own) {
  InnerRun inner(outer);
  options.stop = inner.stopping(options.stop.tolerance);
  options.monitor = inner.monitor();
  data.is_adjoint_checked = true;
  Answer answer = run_method(name, outer.A.op(), std::move(data), options, own);
  inner.finish(answer);
  return answer;
}

}  // namespace sparsop::detail
