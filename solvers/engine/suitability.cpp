#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/solvers/engine/suitability.hpp>
#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/solvers/objective/gauges/factories.hpp>

namespace sparsop::detail {
namespace {

using Words = std::vector<std::string>;

bool lists(const Words& words, std::string_view word) {
  return std::ranges::count(words, word) > 0;
}

bool takes(const SolverInfo& solver, std::string_view need) {
  return lists(solver.norms, need) || lists(solver.features, need);
}

/// The word of the built-in gauge that has such blocks.
std::string word_for(const GaugeBlocks& blocks) {
  if (blocks.groups) return "group";
  if (blocks.columns) return "joint";
  return blocks.weights ? "weights" : "l1";
}

/// The word that the solver must list to take this gauge of x, signs aside. A gauge that solvers do
/// not list counts as "custom", or else as the built-in gauge with the same blocks.
std::string norm_needed(const SolverInfo& solver, const GaugeStructure& stated) {
  const std::string& word = stated.listed_as;
  const bool is_listed = lists(listed_norms(), word) || lists(listed_features(), word);
  if (is_listed && word != "custom") return word;
  if (takes(solver, "custom")) return "custom";
  return stated.blocks ? word_for(*stated.blocks) : word;
}

/// The norms and features that the solver must list to take this gauge.
Words needs_of(const SolverInfo& solver, const Gauge& gauge) {
  const GaugeStructure& stated = gauge.structure();
  if (gauge.analysis()) {
    // A solver that takes any analysis operator takes those that have a word of their own.
    return {takes(solver, "analysis") ? "analysis" : stated.listed_as};
  }
  Words needs{norm_needed(solver, stated)};
  if (stated.nonnegative) needs.emplace_back("nonneg");
  if (stated.signs) needs.emplace_back("signs");
  return needs;
}

std::string need_in_words(const std::string& need) {
  if (need == "complex") return "complex data";
  if (need == "analysis") return "an analysis operator";
  if (need == "custom") return "a gauge of your own";
  return need == "weights" || need == "signs" ? need : "the norm " + need;
}

}  // namespace

Words listed_norms() {
  Words words;
  for (const factory::GaugeEntry& entry : factory::gauge_table()) {
    if (!entry.option.word.empty() && !entry.takes("gradient"))
      words.emplace_back(entry.option.word);
  }
  return words;
}

Words listed_features() { return {"complex", "weights", "signs", "custom"}; }

SolverInfo describe_method(const MethodSpec& spec) {
  SolverInfo info{spec.name, spec.summary, spec.formulations, {"l1"}, {}};
  switch (spec.scope) {
    case Scope::any_gauge:
    case Scope::any_gauge_or_analysis:
      info.norms = listed_norms();
      info.features = listed_features();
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
  const std::string_view formulation =
      Formulation::choose(options.sigma, options.tau, options.lambda).name();
  Words needs = needs_of(solver, options.gauge);
  if (is_complex) needs.emplace_back("complex");
  if (!lists(solver.formulations, formulation))
    return fmt::format("takes {}, not {}", joined(solver.formulations, " or "), formulation);
  for (const std::string& need : needs) {
    if (!takes(solver, need)) return "does not take " + need_in_words(need);
  }
  return {};
}

}  // namespace sparsop::detail
