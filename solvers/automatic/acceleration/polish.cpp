#include <sparsop/solvers/automatic/acceleration/polish.hpp>

namespace sparsop::detail {

Index Polish::next_attempt(Index steps_taken) const {
  // Each kind of polishing then takes at most a sixth of the products.
  constexpr Index method_steps_per_step = 5;
  // Attempts also thin out as the run grows, which delays its end by at most a thirtieth.
  constexpr Index run_per_pause = 30;
  return steps_ + (method_steps_per_step * steps_taken) + (steps_ / run_per_pause);
}

void Polish::consider_primal(const WorkVector& x, const WorkVector& Ax) {
  if (++steps_ < next_primal_ || search_.run.ended()) return;
  if (search_.formulation.kind != Formulation::sigma) return;
  const Certificate latest = search_.best.latest();
  if (search_.best.fits(latest.residual_norm) || latest.gap > search_.best.tolerance()) return;
  next_primal_ = next_attempt(offer_feasible_primal(x, Ax));
  search_.best.end_if_optimal();
}

void Polish::consider_dual(const WorkVector& x, const WorkVector& w, const WorkVector& At_w) {
  // With a gap below this share of the tolerance the bound is good enough, and it is x that lags.
  constexpr double closed_share = 0.3;
  // One lucky attempt must not bring on attempts that are far too early.
  constexpr double least_share_left = 0.02;
  if (steps_ < earliest_dual_ || search_.run.ended()) return;
  const Certificate latest = search_.best.latest();
  const auto gap_of = [&](double bound) { return 1 - (bound / latest.objective); };
  const double tolerance = search_.best.tolerance();
  if (gap_of(latest.dual_objective) <= closed_share * tolerance || latest.gauge_value == 0) return;
  const double gap_of_w = gap_of(offers_.latest_bound());
  if (share_left_ * gap_of_w > tolerance && steps_ < latest_dual_) return;

  const Index taken = offer_feasible_dual(w, At_w, dot(x, At_w) / search_.gauge.value(x));
  share_left_ = std::clamp(gap_of(offers_.latest_bound()) / gap_of_w, least_share_left, 1.0);
  earliest_dual_ = next_attempt(taken);
  latest_dual_ = std::max(earliest_dual_, 2 * steps_);  // By the time the run has doubled.
  search_.best.end_if_optimal();
}

// Least squares by conjugate gradients, with the residual measured by M^-1, as far as the first
// point that fits. That takes one step where M = AA'.
Index Polish::offer_feasible_primal(WorkVector x, const WorkVector& Ax) {
  // The rest of the tolerance is left for rounding, since the residual is updated, not computed.
  constexpr double share_of_tolerance = 0.9;
  // A long run shows that A is ill-conditioned, so an attempt may take a share of the run's steps.
  // A smaller share gives up too soon, and a larger one wastes more where no nearby point fits.
  constexpr Index base_steps = 10;
  constexpr Index run_per_step = 4;
  const Incumbent& best = search_.best;
  const double allowed =
      search_.formulation.allowed_residual(best.norm_b(), share_of_tolerance * best.tolerance());
  WorkVector residual = search_.b;
  residual -= Ax;
  WorkVector weighted = residual;
  WorkVector Ad = residual;
  WorkVector negative_gradient = x.zeros();
  ConjugateDirections directions;
  Index steps = 0;
  for (; steps < base_steps + (steps_ / run_per_step) && residual.norm() > allowed; ++steps) {
    solve_rows(metric_, residual, {}, weighted, Ad);
    search_.A.apply_adjoint(weighted, negative_gradient);
    const double squared = negative_gradient.squared_norm();
    const WorkVector& d = directions.next(negative_gradient, squared);
    search_.A.apply(d, Ad);
    double length = squared / metric_.form(Ad, -1);
    if (!std::isfinite(length)) break;
    // |r - length Ad| = allowed has the roots nearest +- sqrt(discriminant).
    const auto [curvature, descent, squared_residual] =
        reduce(local_dot(Ad, Ad), local_dot(residual, Ad), local_dot(residual, residual));
    const double nearest = descent / curvature;
    const double discriminant =
        (nearest * nearest) - ((squared_residual - (allowed * allowed)) / curvature);
    const bool fits = discriminant > 0 && nearest > 0;
    if (fits) length = nearest - std::sqrt(discriminant);
    x += length * d;
    residual -= length * Ad;
    if (fits) break;
  }
  WorkVector& fitted_Ax = Ad;
  fitted_Ax = search_.b - residual;
  offers_.primal(x, fitted_Ax, search_.gauge.value(x));
  return steps + 1;
}

// Nesterov's method on |prox(A'w, radius)|^2 / 2, which is half the squared distance from A'w to
// the ball on which the polar is at most that radius.
Index Polish::offer_feasible_dual(WorkVector w, WorkVector At_w, double radius) {
  // As for x, an attempt may take a share of the run's steps. The share is smaller, because an
  // attempt that is cut short still improves the bound.
  constexpr Index base_steps = 20;
  constexpr Index run_per_step = 8;
  // More steps gain little once the polar's excess over the radius causes only this share of the
  // gap, or has fallen to this share of what it was.
  constexpr double share_of_gap = 0.1;
  constexpr double share_of_first_excess = 0.01;
  if (!(radius > 0)) return 1;
  WorkVector w_before = w;
  WorkVector At_w_before = At_w;
  WorkVector gradient = w;
  WorkVector step = w;
  WorkVector unused = w;
  const double first_excess = search_.gauge.polar(At_w) - radius;
  Index steps = 0;
  while (steps < base_steps + (steps_ / run_per_step)) {
    const double momentum = static_cast<double>(steps) / static_cast<double>(steps + 3);
    ++steps;
    w_before = (1 + momentum) * w - momentum * w_before;
    At_w_before = (1 + momentum) * At_w - momentum * At_w_before;
    std::swap(w, w_before);
    std::swap(At_w, At_w_before);
    search_.gauge.prox(At_w, radius);
    search_.A.apply(At_w, gradient);
    solve_rows(metric_, gradient, {}, step, unused);
    w -= step;
    search_.A.apply_adjoint(w, At_w);
    const double polar = search_.gauge.polar(At_w);
    offers_.dual(w, polar);
    const double gap = 1 - (offers_.latest_bound() / search_.best.latest().objective);
    if (polar - radius <
        std::max(share_of_gap * gap * radius, share_of_first_excess * first_excess))
      break;
  }
  return steps;
}

}  // namespace sparsop::detail
