#include <sparsop/solvers/engine/offers.hpp>

namespace sparsop::detail {

// The point (base - cut) x has the residual r + cut Ax, where r is that of base x. With base = 1 a
// tiny r keeps its digits. But if Ax is far longer than b, r has lost those of b, so there the base
// is the least-squares multiple.
std::pair<PrimalMeasures, double> Offers::best_multiple(const WorkVector& Ax, double value) {
  // A scale that x's precision holds exactly, so that the measures are those of what is kept.
  const auto held = [&](double scale) -> double {
    return Ax.is_single() ? static_cast<float>(scale) : scale;
  };
  const double squared = search_.A.finite(Ax.squared_norm());
  const bool is_far = squared > std::pow(4 * search_.best.norm_b(), 2) && std::isfinite(value);
  const double base = is_far ? held(dot(b_, Ax) / squared) : 1;
  work_ = b_ - base * Ax;
  double cut = 0;
  if (squared > 0 && std::isfinite(value)) {
    const double goal = search_.formulation.value;
    cut = -dot(work_, Ax) / squared;  // Least squares.
    switch (search_.formulation.kind) {
      case Formulation::sigma:
        if (value == 0) break;
        cut += std::sqrt(
            std::max((cut * cut) + (((goal * goal) - work_.squared_norm()) / squared), 0.0));
        break;
      case Formulation::tau:
        if (value > 0) cut = std::max(cut, base - (goal / value));
        break;
      case Formulation::lambda:
        cut += goal * value / squared;
        break;
    }
  }
  const double scale = held(std::max(base - cut, 0.0));
  work_ += (base - scale) * Ax;
  return {{work_.norm(), scale > 0 ? scale * value : 0}, scale};
}

void Offers::primal(const WorkVector& x, const WorkVector& Ax, double value) {
  const auto [measures, scale] = best_multiple(Ax, value);
  search_.best.offer_primal(x, measures, scale);
}

void Offers::hand_over(WorkVector& x, const WorkVector& Ax, double value) {
  const auto [measures, scale] = best_multiple(Ax, value);
  search_.best.hand_over_primal(x, measures, scale);
}

void Offers::dual(const WorkVector& y, double polar) {
  const DualMeasures measures = measure_dual(b_, y, search_.A.finite(polar));
  // Only under lambda does the length of y matter. The incumbent shortens one that is too long.
  const bool has_length = search_.formulation.kind == Formulation::lambda;
  const double scale = has_length ? measures.dot_b / (measures.norm * measures.norm) : 1;
  if (!(scale > 0) || std::isinf(scale)) return;
  latest_bound_ = search_.formulation.dual_value(
      {scale * measures.dot_b, scale * measures.norm, scale * polar});
  if (latest_bound_ < search_.best.dual_bound()) return;
  work_ = scale * y;
  search_.best.offer_dual(work_, scale * polar);
}

}  // namespace sparsop::detail
