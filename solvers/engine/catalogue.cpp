#include <algorithm>

#include <sparsop/base/registry.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/objective/gauges/anatomy.hpp>
#include <sparsop/solvers/objective/gauges/gauge_check.hpp>

namespace sparsop::detail {
namespace {

using Words = std::vector<std::string>;

bool lists(const Words& words, std::string_view word) {
  return std::ranges::count(words, word) > 0;
}

/// What a problem asks of a solver.
struct Request {
  std::string_view formulation;
  /// Norms and features, as SolverInfo names them.
  Words needs;
};

Request request_of(const SparseOptions& options, bool is_complex) {
  Request request{
      .formulation = Formulation::choose(options.sigma, options.tau, options.lambda).name(),
      .needs = gauge_features(options.gauge)};
  if (is_complex) request.needs.emplace_back("complex");
  return request;
}

std::string need_in_words(const std::string& need) {
  if (need == "complex") return "complex data";
  if (need == "analysis") return "an analysis operator";
  if (need == "custom") return "a gauge of your own";
  return need == "weights" || need == "signs" ? need : "the norm " + need;
}

/// Why the solver cannot take the problem, or nothing if it can.
std::string objection(const SolverInfo& solver, const Request& request) {
  if (!lists(solver.formulations, request.formulation)) {
    return fmt::format("takes {}, not {}", joined(solver.formulations, " or "),
                       request.formulation);
  }
  for (const std::string& need : request.needs) {
    if (!lists(solver.norms, need) && !lists(solver.features, need)) {
      return "does not take " + need_in_words(need);
    }
  }
  return {};
}

void require_able(const SolverInfo& solver, const Request& request) {
  const std::string reason = objection(solver, request);
  if (reason.empty()) return;
  Words able;
  for (const Method& method : catalogue()) {
    if (objection(method.info, request).empty()) able.push_back(method.info.name);
  }
  fail("{} {}; use {}", solver.name, reason, joined(able));
}

/// What the ranks of split vectors must have in common, or each would take its own path.
std::string terms_of_problem(const WorkVector& b, const SparseOptions& options,
                             const std::any& own) {
  const Formulation goal = Formulation::choose(options.sigma, options.tau, options.lambda);
  std::string terms =
      fmt::format("{} {} {} {} {} {}", goal.name(), goal.value, options.gauge.name(),
                  b.is_complex(), b.is_single(), options.x0.has_value());
  if (const auto* parameters = std::any_cast<Parameters>(&own)) {
    for (const auto& [name, value] : *parameters) terms += name + value.text();
  }
  return terms;
}

void run_guarded(const Method& method, Search& search, const std::any& parameters) {
  try {
    method.run(search, parameters);
  } catch (const NotFinite&) {
    search.run.blame_overflow();
  }
}

Registry<Method>& methods() {
  static Registry<Method> all(
      {automatic_method(),  spgl1_method(),       spg_tight_method(), pqn_method(),
       parnes_method(),     nesta_lasso_method(), nesta_method(),     proximity_method(),
       bregman_method(),    csalsa_method(),      fista_method(),     ista_method(),
       fpc_method(),        fpc_bb_method(),      fpc_as_method(),    gpsr_method(),
       sparsa_method(),     l1ls_method(),        homotopy_method(),  omp_method(),
       reweighted_method(), boosted_method(),     rembo_method()});
  return all;
}

}  // namespace

Method describe_method(const MethodSpec& spec) {
  Method method{.info = {spec.name, spec.summary, spec.formulations, {"l1"}, {}}};
  SolverInfo& info = method.info;
  switch (spec.scope) {
    case Scope::any_gauge:
    case Scope::any_gauge_or_analysis:
      info.norms = {"l1", "nonneg", "group", "joint", "nuclear"};
      info.features = {"complex", "weights", "signs", "custom"};
      if (spec.scope == Scope::any_gauge) return method;
      info.norms.emplace_back("tv");
      info.features.emplace_back("analysis");
      return method;
    case Scope::real_slopes:
      info.norms.emplace_back("nonneg");
      info.features = {"weights", "signs"};
      break;
    case Scope::real_weights:
      info.features = {"weights"};
      break;
    case Scope::joint_heuristic:
      info.norms.emplace_back("joint");
      [[fallthrough]];
    case Scope::heuristic:
      info.features = {"complex"};
      info.is_convex = false;
      break;
  }
  method.is_entrywise = true;
  return method;
}

std::vector<std::reference_wrapper<const Method>> catalogue() { return methods().entries(); }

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

std::string objection_to(const SolverInfo& solver, const SparseOptions& options, bool is_complex) {
  return objection(solver, request_of(options, is_complex));
}

Answer run_method(std::string_view name, const Operator& A, Data data, const SparseOptions& options,
                  const std::any& own) {
  const Method& method = find_method(name);
  const Request request = request_of(options, data.b.is_complex());
  require_able(method.info, request);
  if (method.is_entrywise) require_whole(name, A);
  require_fit_for_split(options.gauge, A, data.vectors);
  require(!is_split(A) || A.domain().agrees_on(terms_of_problem(data.b, options, own)),
          "the ranks were given different formulations, gauges, parameters or kinds of data");
  const std::any settled = method.settle(own);

  const bool is_vetted = data.is_vetted;
  Search search(method.info.name, A, std::move(data), options, method.is_entrywise);
  try {
    search.best.end_if_optimal();
    if (!search.run.ended() && !is_vetted)
      search.run.vet_adjoints(search.b.is_complex(), search.gauge.analysis());
    if (!search.run.ended()) check_gauge(method.info.name, search.gauge, search.best.x());
    if (!search.run.ended()) run_guarded(method, search, settled);
  } catch (const RunEnded&) {  // The run has its status, and the incumbent the best point.
    return search.best.take_answer();
  }
  return search.best.take_answer();
}

Answer run_within(Run& outer, std::string_view name, Data data, SparseOptions options,
                  const Parameters& own) {
  options.stop = outer.remaining_budgets(options.stop.tolerance);
  options.monitor = outer.inner_monitor();
  data.is_vetted = true;
  Answer answer = run_method(name, outer.op(), std::move(data), options, own);
  outer.absorb(answer);
  return answer;
}

}  // namespace sparsop::detail
