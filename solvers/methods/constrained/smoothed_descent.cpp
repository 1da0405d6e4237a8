#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/solvers/engine/analysis/analysis_dual.hpp>
#include <sparsop/solvers/methods/constrained/smoothed_descent.hpp>

namespace sparsop::detail {

SmoothedDescent::SmoothedDescent(Search& search, Iterate start, double inner_accuracy)
    : search_(search),
      analysis_(search.gauge.analysis()),
      is_tight_(search.A.structure().row_gram.has_value()),
      inner_accuracy_(inner_accuracy),
      y_rows_(search, {.radius = search.formulation.value}),
      z_rows_(search, {.radius = search.formulation.value}) {
  if (!is_tight_) search.test_feasibility();
  x_ = {std::move(start.x), std::move(start.residual),
        is_tight_ ? std::move(start.negative_gradient) : WorkVector()};
  // The paper starts from A'b. Without orthonormal rows, no x need fit b exactly.
  RowSolver onto_data(search, {.radius = is_tight_ && !search.x0 ? 0 : search.formulation.value});
  project(x_, onto_data, search.best.tolerance() / 1000);
  y_ = z_ = shifted_centre_ = gradient_ = x_;
  y_before_ = x_.x;
  coefficients_ = x_.x.zeros_in(analysis_ ? analysis_->range() : x_.x.space());
  clipped_ = coefficients_;
  if (analysis_) {
    clipped_before_ = coefficients_;
    norm_of_w_ = spectral_norm_bound(*analysis_, x_.x);
    null_space_
        .emplace(search, *analysis_, norm_of_w_, dual_.emplace(search, *analysis_, norm_of_w_))
        .offer_constant();
  }
  analyse();
  clipped_ = -1 * coefficients_;  // A gauge with signs sees one side only.
  largest_mu_ = std::max(search.gauge.polar(coefficients_), search.gauge.polar(clipped_));
}

void SmoothedDescent::combine(Tracked& sum, double a, const Tracked& p, double b,
                              const Tracked& q) const {
  sum.x = a * p.x + b * q.x;
  sum.residual = a * p.residual + b * q.residual;
  if (is_tight_) sum.negative_gradient = a * p.negative_gradient + b * q.negative_gradient;
}

void SmoothedDescent::track(Tracked& point) {
  search_.A.residual(search_.b, point.x, point.residual);
  if (is_tight_) search_.A.apply_adjoint(point.residual, point.negative_gradient);
}

void SmoothedDescent::project(Tracked& point, RowSolver& rows, double accuracy) const {
  if (is_tight_) {
    rows.solve_tight(point.residual, point.negative_gradient);
    point.negative_gradient -= search_.A.structure().row_gram.value_or(1) * rows.At_w();
  } else {
    rows.solve(point.residual, accuracy);
  }
  point.x += rows.At_w();
  point.residual -= rows.AAt_w();
}

void SmoothedDescent::analyse() {
  if (analysis_) {
    multiply(*analysis_, x_.x, coefficients_);
  } else {
    coefficients_ = x_.x;
  }
  value_ = search_.gauge.value_of_coefficients(coefficients_);
  search_.best.offer_primal(x_.x, {x_.residual.norm(), value_});
}

void SmoothedDescent::smooth() {
  clipped_ = coefficients_;
  search_.gauge.clip(clipped_, mu_);
  overlap_ = dot(clipped_, coefficients_) / mu_;
  smoothed_value_ = overlap_ - (clipped_.squared_norm() / (2 * mu_));
}

void SmoothedDescent::restart(double mu) {
  if (mu_ > 0) y_rows_.rescale(mu / mu_);
  mu_ = mu;
  k_ = 0;
  has_overshot_ = false;
  track(x_);  // This clears the rounding errors of the recurrences.
  shifted_centre_ = x_;
  y_.x = x_.x;
  z_rows_.forget();
  smooth();
}

void SmoothedDescent::step() {
  constexpr double shortest_cycle = 5;  // Before that, rounding can pass for an overshoot.
  if (analysis_) {
    multiply_adjoint(*analysis_, clipped_, gradient_.x);
    std::swap(clipped_, clipped_before_);
  } else {
    std::swap(clipped_, gradient_.x);
  }
  search_.A.apply(gradient_.x, gradient_.residual);
  gradient_.residual *= -1;
  if (is_tight_) search_.A.apply_adjoint(gradient_.residual, gradient_.negative_gradient);

  const double length = 1 / (norm_of_w_ * norm_of_w_);
  std::swap(y_.x, y_before_);
  combine(y_, 1, x_, -length, gradient_);
  project(y_, y_rows_, inner_accuracy_);
  combine(shifted_centre_, 1, shifted_centre_, -length * (k_ + 1) / 2, gradient_);
  z_ = shifted_centre_;
  // This is exact at a fixed point, so the errors of the inner solves vanish as it nears.
  z_rows_.anticipate((k_ + 1) / 2, y_rows_);
  project(z_, z_rows_, inner_accuracy_);

  y_before_ -= y_.x;
  x_.x -= y_.x;
  has_overshot_ = k_ >= shortest_cycle && dot(x_.x, y_before_) < 0;
  combine(x_, 2 / (k_ + 3), z_, (k_ + 1) / (k_ + 3), y_);
  ++k_;
  analyse();
  smooth();
  if (analysis_) return;
  // At a fixed point A'w is a multiple of g, so the w of each projection is a dual vector. That of
  // z averages the gradients, and is the better one while they swing.
  for (const RowSolver* rows : {&y_rows_, &z_rows_}) {
    search_.best.offer_dual(rows->w(), search_.A.finite(search_.gauge.polar(rows->At_w())));
  }
}

// Outside a gauge's cone the value is infinite, and mu |u|^2 / 4 stands in for the gap.
double SmoothedDescent::smoothing_gap() const {
  return std::isfinite(value_) ? value_ - overlap_ : (overlap_ - smoothed_value_) / 2;
}

void SmoothedDescent::offer_costly_dual() {
  if (!dual_) return;
  WorkVector y = y_rows_.w();
  y *= norm_of_w_ * norm_of_w_;
  dual_->offer(x_.x, y, clipped_before_, AnalysisDual::Aim::any_bound);
}

void SmoothedDescent::offer_point_in_cone() {
  if (std::isfinite(value_)) return;
  z_.x = x_.x;
  search_.gauge.project_on_cone(z_.x);
  const double value = search_.gauge.value(z_.x);
  search_.best.offer_primal(z_.x, {search_.A.residual(search_.b, z_.x, z_.residual), value});
}

void SmoothedDescent::offer_null_point() {
  if (null_space_) null_space_->consider(x_.x, coefficients_);
}

}  // namespace sparsop::detail
