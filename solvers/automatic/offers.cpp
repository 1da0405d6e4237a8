#include <sparsop/solvers/automatic/offers.hpp>

namespace sparsop::detail {

// The point (1 - cut) x has the residual r + cut Ax.
std::pair<PrimalMeasures, double> Offers::best_multiple(const WorkVector& image, double value) {
  work_ = b_ - image;
  const double squared = search_.run.finite(image.squared_norm());
  double cut = 0;
  if (squared > 0 && std::isfinite(value)) {
    const double goal = search_.formulation.value;
    cut = -dot(work_, image) / squared;  // Least squares.
    switch (search_.formulation.kind) {
      case Formulation::sigma:
        cut += std::sqrt(
            std::max((cut * cut) + (((goal * goal) - work_.squared_norm()) / squared), 0.0));
        break;
      case Formulation::tau:
        if (value > 0) cut = std::max(cut, 1 - (goal / value));
        break;
      case Formulation::lambda:
        cut += goal * value / squared;
        break;
    }
  }
  // A scale that x's precision holds exactly, so that the measures are those of what is kept.
  const double scale =
      image.is_single() ? static_cast<float>(std::max(1 - cut, 0.0)) : std::max(1 - cut, 0.0);
  work_ += (1 - scale) * image;
  return {{work_.norm(), scale > 0 ? scale * value : 0}, scale};
}

void Offers::primal(const WorkVector& x, const WorkVector& image, double value) {
  const auto [measures, scale] = best_multiple(image, value);
  search_.best.offer_primal(x, measures, scale);
}

void Offers::hand_over(WorkVector& x, const WorkVector& image, double value) {
  const auto [measures, scale] = best_multiple(image, value);
  search_.best.hand_over_primal(x, measures, scale);
}

void Offers::dual(const WorkVector& y, double polar) {
  const DualMeasures measures{dot(b_, y), y.norm(), search_.run.finite(polar)};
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
