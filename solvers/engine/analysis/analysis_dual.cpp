#include <sparsop/solvers/engine/analysis/analysis_dual.hpp>
#include <sparsop/solvers/engine/sums/dual_repair.hpp>

namespace sparsop::detail {

// The term in A covers the null space of W, such as the constant pictures under total variation.
void AnalysisDual::offer(const WorkVector& x, const WorkVector& y, const WorkVector& u, Aim aim) {
  repair(x, y, u, std::pow(norm_of_w_ / search_.norm_lower_bound(), 2), aim);
}

void AnalysisDual::offer_alone(const WorkVector& x, const WorkVector& y) {
  repair(x, y, y.zeros_in(coefficients_), 0, Aim::any_bound);
}

void AnalysisDual::repair(const WorkVector& x, const WorkVector& y, const WorkVector& u,
                          double step_of_y, Aim aim) {
  Incumbent& best = search_.best;
  if (!best.judge().proves()) return best.note_rough_dual(y, u);
  if (!sum_) {
    GaugeAsSum posed(search_.A.op(), search_.b, search_.A.vectors(), search_.formulation,
                     search_.gauge.source());
    posed.layout.has_single_duals = false;  // The incumbent rounds them, and scales them again.
    sum_.emplace(posed.sum, posed.layout, search_.run);
  }
  SumIterate pair{.x = x, .u = {y, u}, .steps = {step_of_y, 1}};
  pair.u[0] *= -1;
  // Only under lambda does the length of the pair matter. A sum wants polar(u) = 1, or |y| = 1.
  double length = 1;
  if (search_.formulation.kind == Formulation::sigma) length = search_.gauge.polar(u);
  if (search_.formulation.kind == Formulation::tau) length = y.norm();
  if (!(length > 0)) return;
  for (WorkVector& dual : pair.u) dual *= 1 / length;

  // A gradient's condition grows with the side of the picture.
  const auto most_steps =
      1000 + search_.run.iterations() + static_cast<Index>(10 * std::sqrt(search_.unknowns()));
  DualRepair repair(*sum_, pair);
  const double objective = best.certificate().objective;
  repair.absorb();
  repair.pursue(closing_bound(objective, best.tolerance()), most_steps);
  if (aim == Aim::any_bound) repair.settle(objective, most_steps);

  TermVectors& duals = repair.best().u;
  if (duals.empty()) return;
  // The judge weighs e against |A'y| alone, and a pair that it would refuse must not hide others.
  WorkVector Wt_u = x.in_double();
  sum_->terms[1].apply_adjoint(duals[1], Wt_u);
  if (repair.best().mismatch > allowed_mismatch(best.epsilon()) * Wt_u.norm() / 2) return;
  duals[0] *= -1;
  best.offer_dual(duals[0], duals[1]);
}

}  // namespace sparsop::detail
