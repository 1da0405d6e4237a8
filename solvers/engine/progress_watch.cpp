#include <sparsop/solvers/engine/progress_watch.hpp>

namespace sparsop::detail {

bool ProgressWatch::diverges() {
  constexpr double most_growth = 1e9;
  const double residual = best_.latest().residual_norm;
  if (problem_.run.iterations() == 1) first_residual_ = std::max(residual, best_.norm_b());
  return residual > most_growth * first_residual_;
}

// Where nothing is feasible the dual bound grows without end, though slowly if a point nearly fits.
// Then the sign is a residual that has stayed as it was while the run has doubled.
bool ProgressWatch::seems_infeasible() {
  // Early on, the bound of a feasible problem can exceed the objective of an infeasible point.
  constexpr Index early = 200;
  const Index iterations = problem_.run.iterations();
  const Certificate now = best_.certificate();
  if (best_.has_seen_ray()) return true;
  if (iterations >= early && now.dual_objective > 2 * now.objective) return true;
  if (iterations < next_comparison_) return false;
  next_comparison_ = 2 * iterations;
  return now.residual_norm > 0.99 * std::exchange(earlier_residual_, now.residual_norm);
}

// An error that falls as 1 / k or faster is at most twice what the objective has gained since two
// thirds of the run, or earlier. A pause could pass for that, so the dual must agree. Its gap is
// about the square root of the error, and still closing.
bool ProgressWatch::has_settled(double bias) {
  constexpr Index least_iterations = 10;
  const Certificate best = best_.certificate();
  const Index iteration = problem_.run.iterations();
  if (2 * iteration >= 3 * newer_iteration_) {
    older_ = std::exchange(newer_, best);
    newer_iteration_ = iteration;
  }
  const double tolerance = best_.tolerance();
  const auto distance_to = [&](const Certificate& other) {
    return std::abs(other.objective - best.objective) / best.objective;
  };
  if (iteration < least_iterations || !best.feasible || !older_.feasible ||
      bias > tolerance * best.objective || !(distance_to(best_.latest()) <= tolerance))
    return false;
  // Under k(Wx) the rough gap is the estimate. The gain only guards against a chance zero in it.
  constexpr double guard = 4;
  if (problem_.gauge.analysis())
    return best_.rough_gap() <= tolerance && distance_to(older_) <= guard * tolerance;
  return distance_to(older_) <= tolerance &&
         best.gap <= std::min(std::sqrt(tolerance), older_.gap / 2);
}

// Neither bound need improve at every step, so the wait grows with the run. It is longer still
// where the gap is too large for rounding to be the cause.
bool ProgressWatch::has_stalled() {
  constexpr Index long_wait = 20'000;
  const Index iterations = problem_.run.iterations();
  const Formulation& formulation = problem_.formulation;
  const Certificate now = best_.certificate();
  const double margin = 1 - (8 * problem_.b.epsilon());
  const double residual_rounding = best_.residual_rounding(problem_.b);
  const bool has_progressed =
      now.dual_objective * margin > at_last_progress_.dual_objective ||
      now.objective < at_last_progress_.objective * margin ||
      (!now.feasible && now.residual_norm < at_last_progress_.residual_norm - residual_rounding);
  if (has_progressed) {
    at_last_progress_ = now;
    last_progress_ = iterations;
  }
  // As sigma nears |b| the terms of the bound cancel, and what seems progress is rounding.
  const double bound_rounding =
      sum_rounding * best_.norm_b() / (best_.norm_b() - formulation.value);
  const bool cancels = formulation.kind == Formulation::sigma &&
                       bound_rounding > std::max(std::sqrt(epsilon<double>), best_.tolerance());
  if (cancels && now.feasible) return iterations > short_wait;
  const bool may_be_rounding = now.optimal || now.gap < std::sqrt(best_.epsilon());
  return iterations > (2 * last_progress_) + (may_be_rounding ? short_wait : long_wait);
}

}  // namespace sparsop::detail
