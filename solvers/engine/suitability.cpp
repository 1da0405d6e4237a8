#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/solvers/engine/suitability.hpp>
#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/solvers/objective/gauges/anatomy.hpp>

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

}  // namespace

SolverInfo describe_method(const MethodSpec& spec) {
  SolverInfo info{spec.name, spec.summary, spec.formulations, {"l1"}, {}};
  switch (spec.scope) {
    case Scope::any_gauge:
    case Scope::any_gauge_or_analysis:
      info.norms = {"l1", "nonneg", "group", "joint", "nuclear"};
      info.features = {"complex", "weights", "signs", "custom"};
      if (spec.scope == Scope::any_gauge) return info;
      info.norms.emplace_back("tv");
      info.features.emplace_back("analysis");
      return info;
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
  return info;
}

std::string objection_to(const SolverInfo& solver, const SparseOptions& options, bool is_complex) {
  return objection(solver, request_of(options, is_complex));
}

}  // namespace sparsop::detail
