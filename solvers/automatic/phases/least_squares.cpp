#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/engine/least_squares.hpp>

namespace sparsop::detail {

// Steps are cheap, and a slope says little of x where A is ill-conditioned. So this goes well past
// the judge's rule before it asks.
void fit_least_squares(Search& search) {
  constexpr double level = 1e-14;
  constexpr int most_restarts = 4;
  // Scaled columns lead away from the shortest solution, which matters where there are many.
  const Index plain_steps = search.aspect_ratio() >= 1 ? 50 : 1000;
  const double tolerance = search.best.tolerance();
  search.start();
  if (search.run.ended()) return;

  LeastSquares fit(search, search.best);
  const Iterate& now = fit.now();
  double slope_wanted = std::min(tolerance / 100, tolerance * tolerance);
  double residual_wanted = negligible_residual(search.best.norm_b(), tolerance) / 2;
  for (int restarts = 0; search.proceeds();) {
    const bool is_settled =
        !fit.step() || fit.slope() <= std::max(slope_wanted, level) ||
        now.residual_norm <= std::max(residual_wanted, level * search.best.norm_b());
    // In single precision, x may outgrow its digits long before the fit is done.
    const double rounding_error = search.b.is_single() ? fit.rounding_error() : 0;
    const bool is_held = rounding_error <= std::max(now.residual_norm, search.residual_rounding());
    if (is_settled && is_held) {
      search.offer(now);
    } else {
      search.best.offer_primal(now.x, {std::hypot(now.residual_norm, rounding_error), now.value});
    }
    search.finish_iteration();
    if (search.run.ended()) return;
    if (rounding_error > 10 * search.best.certificate().residual_norm) return search.give_up();
    if ((is_settled || search.run.iterations() == plain_steps) && fit.equilibrate()) continue;
    if (!is_settled) continue;
    if (++restarts > most_restarts) return search.give_up();
    slope_wanted /= 100;
    residual_wanted /= 10;
    fit.restart();
  }
}

}  // namespace sparsop::detail
