#include <sparsop/solvers/engine/analysis_dual.hpp>

namespace sparsop::detail {

// With (weight A'A + W'W) z = A'y - W'u, the pair (y - weight Az, u + Wz) has the equality. The
// term in A covers the null space of W, such as the constant images under total variation.
void offer_analysis_dual(Search& search, const Operator& W, double norm_of_w, const WorkVector& y,
                         const WorkVector& u) {
  WorkVector new_y = y.in_double();
  WorkVector new_u = u.in_double();
  WorkVector mismatch = new_y.zeros_in(search.run.domain());
  WorkVector curved = mismatch;
  // Sets the mismatch afresh, and returns how large it may be.
  const auto measure_mismatch = [&] {
    search.run.apply_adjoint(new_y, mismatch);
    const double size = search.run.finite(mismatch.norm());
    multiply_adjoint(W, new_u, curved);
    mismatch -= curved;
    return allowed_mismatch(search.best.epsilon()) * (norm_of_w > 0 ? curved.norm() : size);
  };
  // The judge also takes |mismatch| |x| from the bound, which shows in single precision.
  const double first_allowed = measure_mismatch();
  const double harmless = 0.05 * search.best.tolerance() * search.gauge.polar(new_u) *
                          search.best.certificate().gauge_value / search.best.x().norm();
  double goal = first_allowed / 8;
  if (search.best.x().is_single() && harmless < goal) goal = std::max(harmless, goal / 50);

  const double weight = W.structure().column_gram ? 0 : std::pow(norm_of_w / search.stretch(), 2);
  WorkVector direction = mismatch;
  WorkVector lifted = mismatch;
  WorkVector y_change = new_y.zeros();
  WorkVector u_change = new_u;
  double squared = mismatch.squared_norm();
  // A gradient's condition grows with the side of the picture.
  const auto most_steps =
      1000 + search.run.iterations() + static_cast<Index>(10 * std::sqrt(search.unknowns()));
  for (Index step = 0; squared > goal * goal; ++step) {
    if (step == most_steps) return;
    search.run.checkpoint();
    multiply(W, direction, u_change);
    multiply_adjoint(W, u_change, curved);
    if (weight > 0) {
      search.run.apply(direction, y_change);
      search.run.apply_adjoint(y_change, lifted);
      curved += weight * lifted;
    }
    const double length = squared / dot(direction, curved);
    if (!(length > 0) || std::isinf(length)) return;
    new_y -= (length * weight) * y_change;
    new_u += length * u_change;
    mismatch -= length * curved;
    const double before = std::exchange(squared, mismatch.squared_norm());
    direction = mismatch + (squared / before) * direction;
  }
  // The change may have taken nearly all of the pair away, and left mostly mismatch.
  const double allowed = measure_mismatch() / 2;
  if (mismatch.norm() <= allowed) search.best.offer_dual(new_y, new_u);
}

}  // namespace sparsop::detail
