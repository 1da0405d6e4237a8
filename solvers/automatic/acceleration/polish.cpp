#include <sparsop/solvers/automatic/acceleration/polish.hpp>

namespace sparsop::detail {

void Polish::consider_primal(const WorkVector& x, const WorkVector& image) {
  if (++steps_ < next_primal_ || search_.run.ended()) return;
  if (search_.formulation.kind != Formulation::sigma) return;
  const Certificate latest = search_.best.latest();
  if (search_.best.fits(latest.residual_norm) || latest.gap > search_.best.tolerance()) return;
  const Index taken = offer_fitted(x, image);
  next_primal_ = steps_ + (5 * taken) + (steps_ / 30);
  search_.best.end_if_optimal();
}

void Polish::consider_dual(const WorkVector& x, const WorkVector& w, const WorkVector& lifted) {
  if (steps_ < earliest_dual_ || search_.run.ended()) return;
  const Certificate latest = search_.best.latest();
  const auto gap_of = [&](double bound) { return 1 - (bound / latest.objective); };
  const double tolerance = search_.best.tolerance();
  if (gap_of(latest.dual_objective) <= 0.3 * tolerance || latest.gauge_value == 0) return;
  const double own_gap = gap_of(offers_.latest_bound());
  if (share_left_ * own_gap > tolerance && steps_ < latest_dual_) return;

  const Index taken = offer_levelled(w, lifted, dot(x, lifted) / search_.gauge.value(x));
  share_left_ = std::clamp(gap_of(offers_.latest_bound()) / own_gap, 0.02, 1.0);
  earliest_dual_ = steps_ + (5 * taken) + (steps_ / 30);
  latest_dual_ = std::max(earliest_dual_, 2 * steps_);
  search_.best.end_if_optimal();
}

// Least squares by conjugate gradients, with the residual measured by M^-1. That takes one step
// where M = AA'.
Index Polish::offer_fitted(WorkVector x, const WorkVector& image) {
  const Incumbent& best = search_.best;
  const double allowed =
      search_.formulation.allowed_residual(best.norm_b(), 0.9 * best.tolerance());
  WorkVector residual = search_.b;
  residual -= image;
  WorkVector weighted = residual;
  WorkVector change = residual;
  WorkVector negative_gradient = x.zeros();
  ConjugateDirections directions;
  Index steps = 0;
  for (; steps < 10 + (steps_ / 4) && residual.norm() > allowed; ++steps) {
    solve_rows(metric_, residual, {}, weighted, change);
    search_.A.apply_adjoint(weighted, negative_gradient);
    const double squared = negative_gradient.squared_norm();
    const WorkVector& direction = directions.next(negative_gradient, squared);
    search_.A.apply(direction, change);
    double length = squared / metric_.form(change, -1);
    if (!std::isfinite(length)) break;
    // No further than the first point that fits.
    const double curvature = change.squared_norm();
    const double nearest = dot(residual, change) / curvature;
    const double room =
        (nearest * nearest) - ((residual.squared_norm() - (allowed * allowed)) / curvature);
    const bool fits = room > 0 && nearest > 0;
    if (fits) length = nearest - std::sqrt(room);
    x += length * direction;
    residual -= length * change;
    if (fits) break;
  }
  change = search_.b - residual;
  offers_.primal(x, change, search_.gauge.value(x));
  return steps + 1;
}

// Nesterov's method on |prox(A'w, level)|^2 / 2, until what still stands out is a small part of the
// gap, or falls no more.
Index Polish::offer_levelled(WorkVector w, WorkVector lifted, double level) {
  if (!(level > 0)) return 1;
  WorkVector w_before = w;
  WorkVector lifted_before = lifted;
  WorkVector image = w;
  WorkVector step = w;
  WorkVector unused = w;
  const double first_excess = search_.gauge.polar(lifted) - level;
  Index steps = 0;
  while (steps < 20 + (steps_ / 8)) {
    const double momentum = static_cast<double>(steps) / static_cast<double>(steps + 3);
    ++steps;
    w_before = (1 + momentum) * w - momentum * w_before;
    lifted_before = (1 + momentum) * lifted - momentum * lifted_before;
    std::swap(w, w_before);
    std::swap(lifted, lifted_before);
    search_.gauge.prox(lifted, level);
    search_.A.apply(lifted, image);
    solve_rows(metric_, image, {}, step, unused);
    w -= step;
    search_.A.apply_adjoint(w, lifted);
    const double polar = search_.gauge.polar(lifted);
    offers_.dual(w, polar);
    const double gap = 1 - (offers_.latest_bound() / search_.best.latest().objective);
    if (polar - level < std::max(0.1 * gap * level, 0.01 * first_excess)) break;
  }
  return steps;
}

}  // namespace sparsop::detail
