#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/solvers/linear/krylov/bidiagonalization.hpp>

namespace sparsop::detail {

Bidiagonalization::Bidiagonalization(Run& run, LinearVerdict& verdict,
                                     const LeastSquaresOptions& options, const WorkVector& like)
    : run_(run),
      verdict_(verdict),
      damp_(options.damp),
      preconditioner_(run, options.preconditioner, like),
      u_(like.zeros_in(run.A.range())),
      v_(like.zeros_in(run.A.domain())),
      Av_(u_),
      At_u_(v_),
      operator_norm_(preconditioner_ ? 0 : verdict.operator_norm()) {}

void Bidiagonalization::iterate(LeastSquaresMethod method) {
  const auto cycle = method == LeastSquaresMethod::lsqr ? lsqr_cycle : lsmr_cycle;
  // Before the first step nothing is known of |A|, and the error says nothing about x.
  double least_error = std::numeric_limits<double>::infinity();
  while (!run_.ended()) {
    const double objective = verdict_.objective();
    const Index iterations = run_.iterations();
    restart();
    if (alpha_ > 0) cycle(*this);
    const bool has_moved = run_.iterations() > iterations && verdict_.offer(x_);
    if (v_.is_single() && verdict_.column_spread() > 1) return;
    const bool has_gained =
        verdict_.backward_error() <= 0.5 * least_error || verdict_.objective() < 0.99 * objective;
    least_error = std::min(least_error, verdict_.backward_error());
    if (!has_moved || !has_gained) verdict_.give_up("no further progress at this precision");
  }
}

void Bidiagonalization::restart() {
  alpha_ = 0;
  beta_ = verdict_.objective();
  if (beta_ == 0) return;
  x_ = verdict_.x().in_precision_of(v_);
  u_ = quotient(verdict_.residual(), beta_, v_);
  if (damp_ > 0) {
    WorkVector lower = verdict_.x();
    lower *= -damp_;
    u_damped_ = quotient(std::move(lower), beta_, v_);
  }
  At_u_.convert_from(verdict_.gradient());
  v_.set_zero();
  advance_v(0);
  operator_norm_ = std::max(operator_norm_, alpha_);
  unit_ = binary_unit(operator_norm_);
  if (alpha_ == 0) return;

  const double ratio = verdict_.slope() * (operator_norm_ / alpha_);
  const double factor = std::max(ratio, preconditioner_ ? 1 : verdict_.column_spread());
  slope_factor_ = preconditioner_ || factor > 1.01 ? 2 * factor : 1;
}

bool Bidiagonalization::advance() {
  if (!run_.budget.affords_iteration(2 + products_to_judge)) return false;
  run_.A.apply_unchecked(direction(), Av_);
  u_ = Av_ - alpha_ * u_;
  if (damp_ > 0) u_damped_ = damp_ * direction() - alpha_ * u_damped_;
  normalize_u();
  operator_norm_ = std::max(operator_norm_, std::hypot(alpha_, beta_));
  run_.A.apply_adjoint_unchecked(u_, At_u_);
  if (damp_ > 0) At_u_ += damp_ * u_damped_;
  verdict_.raise_operator_norm(preconditioner_ ? At_u_.safe_norm() : operator_norm_);
  advance_v(beta_);
  return true;
}

bool Bidiagonalization::report(double residual, double normal_residual) {
  const double slope =
      normal_residual == 0 ? 0 : normal_residual / residual / (operator_norm_ / unit_);
  const double objective = residual * unit_;
  const double penalty = damp_ > 0 ? damp_ * x_.safe_norm() : 0;
  const double misfit =
      std::sqrt(std::max(objective - penalty, 0.0)) * std::sqrt(objective + penalty);
  const double error = std::min(objective / verdict_.norm_b(), slope_factor_ * slope);
  run_.record({.objective = objective, .residual_norm = misfit, .gap = error});
  // A slope below the rounding error means something only where short columns keep it there.
  const double least_slope = verdict_.column_spread() > 1 ? 16 * epsilon<double> : v_.epsilon();
  return error > std::max(verdict_.tolerance(), v_.epsilon()) && slope > least_slope;
}

void Bidiagonalization::normalize_u() {
  const double lower = damp_ > 0 ? u_damped_.safe_norm() : 0;
  beta_ = normalize_by(run_.A.finite(std::hypot(u_.safe_norm(), lower)), u_);
  normalize_by(beta_, u_damped_);
}

void Bidiagonalization::advance_v(double beta) {
  v_ = preconditioner_.apply_adjoint(At_u_) - beta * v_;
  alpha_ = normalize_by(run_.A.finite(v_.safe_norm()), v_);
  direction_ = &preconditioner_.apply(v_);
}

}  // namespace sparsop::detail
