#include <sparsop/solvers/engine/analysis_dual.hpp>
#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>

namespace sparsop::detail {

// With (weight A'A + W'W) z = A'y - W'u, the pair (y - weight Az, u + Wz) has the equality. The
// term in A covers the null space of W, such as the constant pictures under total variation.
void offer_analysis_dual(Search& search, const Operator& W, double norm_of_w, const WorkVector& y,
                         const WorkVector& u) {
  if (!search.best.judge().proves()) return search.best.note_rough_dual(y, u);
  WorkVector new_y = y.in_double();
  WorkVector new_u = u.in_double();
  WorkVector mismatch = new_y.zeros_in(search.A.domain());
  WorkVector Wt_u = mismatch;
  // Sets the mismatch afresh, and returns how large it may be.
  const auto measure_mismatch = [&] {
    search.A.apply_adjoint(new_y, mismatch);
    const double size = search.A.finite(mismatch.norm());
    multiply_adjoint(W, new_u, Wt_u);
    mismatch -= Wt_u;
    return allowed_mismatch(search.best.epsilon()) * (norm_of_w > 0 ? Wt_u.norm() : size);
  };
  // The judge also takes |mismatch| |x| from the bound, which shows in single precision.
  const double first_allowed = measure_mismatch();
  const double harmless = 0.05 * search.best.tolerance() * search.gauge.polar(new_u) *
                          search.best.certificate().gauge_value / search.best.x().norm();
  double goal = first_allowed / 8;
  if (search.best.x().is_single() && harmless < goal) goal = std::max(harmless, goal / 50);

  const double weight =
      W.structure().column_gram ? 0 : std::pow(norm_of_w / search.norm_lower_bound(), 2);
  WorkVector Ad = new_y.zeros();
  WorkVector Wd = new_u;
  WorkVector& At_Ad = Wt_u;
  ConjugateGradients cg(mismatch, [&](const WorkVector& d, WorkVector& Hd) {
    multiply(W, d, Wd);
    multiply_adjoint(W, Wd, Hd);
    if (!(weight > 0)) return;
    search.A.apply(d, Ad);
    search.A.apply_adjoint(Ad, At_Ad);
    Hd += weight * At_Ad;
  });
  // A gradient's condition grows with the side of the picture.
  const auto most_steps =
      1000 + search.run.iterations() + static_cast<Index>(10 * std::sqrt(search.unknowns()));
  for (Index step = 0; cg.residual_norm() > goal; ++step) {
    if (step == most_steps) return;
    search.run.budget.checkpoint();
    if (!cg.step() || cg.length() <= 0) return;
    new_y -= (cg.length() * weight) * Ad;
    new_u += cg.length() * Wd;
  }
  // The change may have taken nearly all of the pair away, and left mostly mismatch.
  const double allowed = measure_mismatch() / 2;
  if (mismatch.norm() <= allowed) search.best.offer_dual(new_y, new_u);
}

}  // namespace sparsop::detail
