#include <sparsop/solvers/engine/sums/error_estimate.hpp>

namespace sparsop::detail {

// A user's conjugate may be missing, or infinite through rounding. But for p = prox(Kx + u / s),
// u' = u + s (Kx - p) is a subgradient at p, so f*(u') = <u', p> - f(p).
double ErrorEstimate::fenchel_gap(std::size_t i, const SumIterate& iterate,
                                  const SumPoint& point) const {
  const WorkTerm& term = sum_.terms[i];
  const WorkVector& u = iterate.u[i];
  const WorkVector& Kx = point.Kx[i];
  const double value = point.measures.values[i];
  if (!term.traits().is_users) return value + term.conjugate(u) - dot(u, Kx);
  const double s = iterate.steps[i];
  WorkVector p = Kx;
  p += (1 / s) * u;
  term.prox(p, 1 / s);
  const double lower = term.value(p);
  p = Kx - p;
  return value - lower - dot(u, p) + (s * p.squared_norm());
}

double ErrorEstimate::of_objective(const SumIterate& iterate, const SumPoint& point,
                                   Index iteration) {
  // The older x then dates from between 4/9 and 2/3 of the run.
  constexpr double spacing = 1.5;
  // Sooner, x has had no time to show which way it is going.
  constexpr Index least_iterations = 10;
  if (static_cast<double>(iteration) >= spacing * static_cast<double>(newer_iteration_)) {
    older_x_ = std::exchange(newer_x_, iterate.x);
    newer_iteration_ = iteration;
  }
  if (!older_x_ || iteration < least_iterations) return unlimited;

  double error = point.slack_gain;
  for (std::size_t i = 0; i < sum_.size(); ++i) error += std::abs(fenchel_gap(i, iterate, point));
  WorkVector e = iterate.Kt_u;
  if (iterate.proximal) e += iterate.proximal_Kt_u;
  WorkVector moved = iterate.x;
  moved -= *older_x_;
  // Entry by entry, so that the units of single unknowns do not matter.
  error += e.space().dot(moduli_of(e), moduli_of(moved));
  if (error == 0) return 0;
  const double relative = error / std::abs(point.measures.objective);
  return std::isnan(relative) ? unlimited : relative;
}

}  // namespace sparsop::detail
