// NESTA's two ways of lowering mu. The iteration itself is SmoothedDescent.
#include <numeric>

#include <sparsop/solvers/methods/constrained/nesta.hpp>
#include <sparsop/solvers/methods/constrained/smoothed_descent.hpp>
#include <sparsop/solvers/methods/methods.hpp>

namespace sparsop::detail {
namespace {

/// Steps until f is within delta of its mean over the last ten iterations, twice in a row, since f
/// also passes through its mean as it swings.
void run_nesta_stage(Search& search, SmoothedDescent& descent, double delta) {
  std::array<double, 10> recent{descent.smoothed_value()};
  int steady_steps = 0;
  for (std::size_t k = 1; steady_steps < 2 && search.proceeds(); ++k) {
    descent.step();
    search.best.end_if_optimal();
    search.best.record_iteration();
    const double mean = std::accumulate(recent.begin(), recent.end(), 0.0) /
                        static_cast<double>(std::min(k, recent.size()));
    steady_steps = std::abs(descent.smoothed_value() - mean) <= delta * mean ? steady_steps + 1 : 0;
    recent[k % recent.size()] = descent.smoothed_value();
  }
}

/// The paper's continuation: mu falls geometrically to its final value, and delta from 0.1.
void run_fixed_stages(Search& search, SmoothedDescent& descent, double mu, Index stages,
                      double delta) {
  const double first_mu = std::max(0.9 * descent.largest_useful_mu(), mu);
  for (Index stage = 1; stage <= stages && !search.run.ended(); ++stage) {
    const double share = static_cast<double>(stage) / static_cast<double>(stages);
    descent.restart(first_mu * std::pow(mu / first_mu, share));
    run_nesta_stage(search, descent, 0.1 * std::pow(delta / 0.1, share));
  }
  if (search.run.ended()) return;
  descent.offer_costly_dual();
  descent.offer_point_in_cone();
  search.end_fitted("the smoothed objective has settled");
}

/// Continuation led by the duality gap: mu falls once smoothing is the main part of the gap.
/// Until then the prox-centre moves to x whenever the momentum overshoots.
void run_open_stages(Search& search, SmoothedDescent& descent) {
  Incumbent& best = search.best;
  descent.restart(descent.largest_useful_mu() / 10);
  for (double next_look = 0; search.proceeds();) {
    descent.step();
    const double products = search.run.products();
    const bool is_look_costly = search.gauge.analysis() || std::isinf(descent.value());
    const bool looks = !is_look_costly || products >= next_look;
    if (looks) {
      descent.offer_costly_dual();
      descent.offer_point_in_cone();
      descent.offer_null_point();
      // Offers that need an inner solve take at most a third of the products, and less as the run
      // goes on.
      const double spent = search.run.products();
      next_look = spent + std::max({2 * (spent - products), 20.0, products / 20});
    }
    best.end_if_optimal();
    search.bias = descent.smoothing_gap();
    search.finish_iteration();
    if (search.run.ended()) return;

    const Certificate latest = best.latest();
    const double lowest_mu = search.b.epsilon() * descent.largest_useful_mu();
    // x strays from a gauge's cone by about mu, which can matter after the gap has closed.
    const bool only_strays =
        std::isinf(descent.value()) && !latest.feasible && latest.gap <= best.tolerance();
    const bool is_smoothing_to_blame = only_strays || descent.open_gap() <= descent.smoothing_gap();
    if (looks && is_smoothing_to_blame && descent.mu() > lowest_mu) {
      const double enough = 0.5 * best.tolerance() * latest.objective / descent.smoothing_gap();
      descent.restart(descent.mu() * (latest.feasible ? std::clamp(enough, 0.2, 0.5) : 0.2));
    } else if (descent.has_overshot()) {
      descent.restart(descent.mu());
    }
  }
}

void run_nesta(Search& search, const NestaParameters& own) {
  require(own.mu || (!own.stages && !own.delta), "nesta: stages and delta need mu");
  SmoothedDescent descent(search, search.start(), own.inner_accuracy);
  descent.offer_null_point();
  if (search.run.ended()) return;
  if (!(descent.largest_useful_mu() > 0)) return search.give_up();
  if (own.mu) {
    run_fixed_stages(search, descent, *own.mu, own.stages.value_or(5), own.delta.value_or(1e-7));
  } else {
    run_open_stages(search, descent);
  }
}

void declare_nesta(ParameterTable& table, NestaParameters& own) {
  table.add("mu", own.mu, Interval::above(0),
            "the final smoothing; if unset, it falls until the answer is proved optimal");
  table.add("stages", own.stages, Interval::at_least(1),
            "with mu, the stages of continuation: 5 if unset, and 1 for none");
  table.add("delta", own.delta, Interval::between(0, 1),
            "with mu, the relative change of the objective that ends the run; 1e-7 if unset");
  table.add("inner_accuracy", own.inner_accuracy, Interval::between(0, 1),
            "the factor by which an inner solve reduces its residual");
}

}  // namespace

Method nesta_method() {
  return make_method(
      {"nesta", "Nesterov's method on a smoothed gauge", {"sigma"}, Scope::any_gauge_or_analysis},
      declare_nesta, run_nesta);
}

}  // namespace sparsop::detail
