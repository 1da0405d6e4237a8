#include <sparsop/solvers/engine/analysis/null_space.hpp>
#include <sparsop/solvers/linear/krylov/bidiagonalization.hpp>

namespace sparsop::detail {

void NullSpace::fit_along(const WorkVector& direction, WorkVector& x, WorkVector& residual) {
  WorkVector Ad = residual.zeros();
  search_.A.apply(direction, Ad);
  const double length = search_.A.finite(Ad.norm());
  // If A takes the direction to rounding error, a fit would only blow that up.
  if (length <= 1e-12 * search_.norm_lower_bound() * direction.norm()) return;
  // The second pass makes the residual orthogonal to Ad, however little of b is left.
  for (int pass = 0; pass < 2; ++pass) {
    const double share = dot(residual, Ad) / length / length;
    x += share * direction;
    residual -= share * Ad;
  }
}

void NullSpace::offer_constant() {
  WorkVector residual = search_.b.in_double();
  WorkVector x = residual.zeros_in(search_.A.domain());
  WorkVector direction = x;
  WorkVector Wx = x.zeros_in(W_.range());
  direction.fill(1);
  multiply(W_, direction, Wx);
  if (Wx.nonzeros() > 0) return;
  fit_along(direction, x, residual);
  if (x.is_complex()) {
    direction.fill({0, 1});
    fit_along(direction, x, residual);
  }
  search_.best.offer_primal(x, {residual.norm(), 0});
  search_.best.end_if_optimal();
  constant_residual_ = std::move(residual);
}

// The constant's residual is its dual vector, and u is the shortest with W'u = A'y.
void NullSpace::offer_bound_for_constant() {
  if (!constant_residual_) return;
  const WorkVector y = std::move(*constant_residual_);
  constant_residual_.reset();
  dual_.offer_alone(search_.best.x(), y);
  search_.best.end_if_optimal();
}

void NullSpace::consider(const WorkVector& x, const WorkVector& Wx) {
  // An iteration that is going elsewhere has beaten the constant after this many steps.
  constexpr Index patience = 30;
  constexpr double nearly_null = 1e-5;
  const Run& run = search_.run;
  const Formulation& goal = search_.formulation;
  const bool must_be_null = goal.kind == Formulation::tau && goal.value == 0;
  if (!run.ended() && (must_be_null || run.iterations() >= patience) &&
      goal.kind != Formulation::sigma && search_.best.certificate().gauge_value == 0)
    offer_bound_for_constant();

  if (run.ended() || run.products() < next_projection_) return;
  next_projection_ = (1.1 * run.products()) + 10;
  if (!(Wx.norm() <= nearly_null * norm_of_w_ * x.norm())) return;
  next_projection_ = (1.5 * run.products()) + 10;
  offer_projection(x);
}

// x - d, for the shortest d with Wd = Wx. The second pass removes what the first one left.
void NullSpace::offer_projection(const WorkVector& x) {
  WorkVector flat = x.in_double();
  WorkVector Wx = flat.zeros_in(W_.range());
  multiply(W_, flat, Wx);
  LeastSquaresOptions options{.stop = search_.run.budget.remaining(1e-8)};
  options.stop.max_products.reset();
  options.stop.max_iterations = 1000 + search_.run.iterations();
  options.monitor.callback = [&](const Progress& /*now*/) { return search_.run.budget.affords(0); };
  for (int pass = 0; pass < 2 && Wx.max_norm() > 0; ++pass) {
    const double size = Wx.max_norm();
    Wx *= 1 / size;
    flat -= size * solve_least_squares(LeastSquaresMethod::lsqr, W_, Wx, options).x;
    multiply(W_, flat, Wx);
  }
  if (!(Wx.norm() <= 4 * epsilon<double> * norm_of_w_ * flat.norm())) return;

  WorkVector fitted = flat.zeros();
  WorkVector residual = search_.b.in_double();
  fit_along(flat, fitted, residual);
  search_.best.offer_primal(fitted, {residual.norm(), 0});
  search_.best.end_if_optimal();
}

}  // namespace sparsop::detail
