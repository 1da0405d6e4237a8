#include <sparsop/solvers/engine/descent.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/penalized/sparsa.hpp>

namespace sparsop::detail {
namespace {

/// Halves the step until the objective is below `worst` by enough. Returns false if x stays.
bool take_sparsa_step(Descent& path, double& length, double penalty, double worst) {
  constexpr double sufficient_descent = 0.01;
  for (; path.try_shrunk(length, length * penalty); length /= 2) {
    const double reached = path.trial_objective(penalty);
    const double demanded = sufficient_descent * path.trial().squared_length / (2 * length);
    if (reached <= worst - demanded + path.objective_rounding(penalty) || !path.is_measurable()) {
      path.accept();
      length = path.spectral_length(length);
      return true;
    }
  }
  return false;
}

void run_sparsa(Search& search, const SparsaParameters& own) {
  const double lambda = search.formulation.value;
  Descent path(search, search.start());
  const Iterate& now = path.now();
  RecentValues recent(own.memory);
  double length = path.first_length();
  double penalty = own.continuation ? now.polar : lambda;
  const auto objective = [&] { return penalized_objective(now.residual_norm, penalty, now.value); };
  const auto begin_stage = [&] {
    penalty = std::max(own.penalty_share * std::min(now.polar, penalty), lambda);
    recent.restart(objective());
  };

  begin_stage();
  while (search.proceeds()) {
    const bool moved = take_sparsa_step(path, length, penalty, recent.worst());
    recent.push(objective());
    search.offer(now);
    search.finish_iteration();
    if (penalty > lambda && (!moved || penalized_gap(now, penalty) <= own.stage_gap)) begin_stage();
  }
}

void declare_sparsa(ParameterTable& table, SparsaParameters& own) {
  table.add("memory", own.memory, {1, 500}, "objective values that the line search keeps");
  table.add("continuation", own.continuation, "whether larger penalties come first");
  table.add("penalty_share", own.penalty_share, Interval::between(0, 1),
            "a stage's penalty over the polar of A'r at its start");
  table.add("stage_gap", own.stage_gap, Interval::above(0), "the relative gap that ends a stage");
}

}  // namespace

Method sparsa_method() {
  return make_method(
      {"sparsa", "shrinkage with spectral steps and adaptive continuation", {"lambda"}},
      declare_sparsa, run_sparsa);
}

}  // namespace sparsop::detail
