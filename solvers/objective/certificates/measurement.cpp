#include <sparsop/solvers/objective/certificates/measurement.hpp>
#include <sparsop/solvers/objective/gauges/gauge_check.hpp>

namespace sparsop::detail {

Measurement::Measurement(Run& run, const WorkVector& b, const WorkGauge& gauge,
                         ProblemScales& scales, double precision, const Witness& witness,
                         bool keeps_At_y)
    : run_(run),
      gauge_(gauge),
      scales_(scales),
      precision_(precision),
      b_(b),
      x_(witness.x),
      y_(witness.y),
      u_(witness.u),
      has_x_(x_->nonzeros() > 0),
      has_y_(y_->nonzeros() > 0) {
  if (keeps_At_y) kept_At_y_ = x_->zeros();
  measure_x();
  if (has_y_) measure_y();
}

WorkVector Measurement::negative_gradient() {
  WorkVector residual = *b_;
  residual -= Ax_;
  WorkVector At_r = backward(residual);
  run_.A.finite(At_r.norm());
  return At_r;
}

WorkVector Measurement::forward(const WorkVector& x) {
  WorkVector Ax = b_->zeros();
  if (has_x_) run_.A.apply(x, Ax);
  return Ax;
}

WorkVector Measurement::backward(const WorkVector& y) {
  WorkVector At_y = x_->zeros();
  run_.A.apply_adjoint(y, At_y);
  return At_y;
}

void Measurement::measure_x() {
  Ax_ = forward(*x_);
  WorkVector residual = *b_;
  residual -= Ax_;
  primal_ = {run_.A.finite(residual.norm()), gauge_.value(*x_)};
  if (has_x_) gain_ = Ax_.norm() / x_->norm();
}

void Measurement::measure_y() {
  WorkVector At_y = backward(*y_);
  norm_At_y_ = run_.A.finite(At_y.norm());
  if (kept_At_y_) kept_At_y_ = At_y;
  y_alone_ = {.dot_b = dot(*b_, *y_), .norm = y_->norm()};
  gain_ = std::max(gain_, norm_At_y_ / y_alone_.norm);
  if (const std::optional<Operator>& W = gauge_.analysis()) {
    const InDouble u(u_);
    WorkVector Wt_u = At_y.zeros();
    multiply_adjoint(*W, *u, Wt_u);
    At_y -= Wt_u;
    mismatch_ = At_y.norm();
    norm_in_cone_ = norm_At_y_;
    if (!is_match(0)) return;
    mismatch_ += measure_rounding([&](auto& in, auto& out) { multiply_adjoint(*W, in, out); }, *u,
                                  Wt_u, &WorkVector::norm);
    check_polar(run_.solver(), gauge_, *u);
    dual_ = {y_alone_.dot_b, y_alone_.norm, gauge_.polar(*u)};
  } else {
    check_polar(run_.solver(), gauge_, At_y);
    dual_ = {y_alone_.dot_b, y_alone_.norm, gauge_.polar(At_y)};
    gauge_.project_on_cone(At_y);
    norm_in_cone_ = At_y.norm();
  }
}

bool Measurement::is_match(double rounding_error) const {
  return mismatch_ + rounding_error <= allowed_mismatch(precision_) * norm_At_y_;
}

double Measurement::lowest_bound(const Formulation& formulation,
                                 const ProductErrors& errors) const {
  DualMeasures worst = dual_;
  worst.dot_b -= sum_rounding * scales_.norm_b() * dual_.norm;
  if (!gauge_.analysis()) {
    worst.polar += errors.polar;
  } else if (is_match(errors.At_y)) {
    worst.dot_b -= (mismatch_ + errors.At_y) * x_->norm();
  } else {
    worst = {};
  }
  return formulation.dual_value(worst);
}

// An entry of a product errs by about epsilon times the size of its terms. The margin is for long
// sums, and for an estimate of the columns that is unluckily low.
ProductErrors Measurement::generous_errors() {
  constexpr double margin = 1e4;
  if (!has_x_ && !has_y_) return {};
  const double error = margin * epsilon<double> * std::max(gain_, scales_.column_scale());
  ProductErrors errors{.residual = has_x_ ? error * x_->norm() : 0, .At_y = error * y_alone_.norm};
  if (has_y_ && !gauge_.analysis()) errors.polar = error * y_->max_norm() * scales_.unit_polar();
  return errors;
}

double Measurement::residual_error() {
  if (has_x_ && !residual_error_) {
    residual_error_ = run_.A.finite(measure_rounding(
        [&](auto& in, auto& out) { run_.A.apply(in, out); }, *x_, Ax_, &WorkVector::norm));
  }
  return residual_error_.value_or(0);
}

void Measurement::measure_errors_of_y(ProductErrors& errors) {
  if (!has_y_) return;
  const WorkVector At_y = backward(*y_);
  errors.At_y = 0;
  const auto polar_increase = [&](WorkVector& error) {
    errors.At_y = std::max(errors.At_y, run_.A.finite(error.norm()));
    if (gauge_.analysis()) return 0.0;
    error += At_y;
    const double one_way = gauge_.polar(error);
    error = 2 * At_y - error;
    return std::max(one_way, gauge_.polar(error)) - dual_.polar;
  };
  errors.polar = measure_rounding([&](auto& in, auto& out) { run_.A.apply_adjoint(in, out); }, *y_,
                                  At_y, polar_increase);
  // An entry whose terms cancel to exactly 0 may do so at every scale, by chance. Random factors
  // on y stop the cancellation, and show the size of the terms.
  Random random(probe_seed, run_.A.range().rank());
  for (int sample = 0; sample < 2; ++sample) {
    WorkVector scattered = *y_;
    scattered.scale_by(random.normal_vector(scattered.size()));
    WorkVector error = backward(scattered);
    error *= 2 * epsilon<double>;
    errors.polar = std::max(errors.polar, polar_increase(error));
  }
}

double Measurement::analysis_error(int samples) const {
  const std::optional<Operator>& W = gauge_.analysis();
  if (!W) return 0;
  WorkVector Wx = x_->zeros_in(W->range());
  multiply(*W, *x_, Wx);
  return measure_rounding([&](auto& in, auto& out) { multiply(*W, in, out); }, *x_, Wx,
                          [&](WorkVector& error) { return gauge_.value_of_coefficients(error); },
                          samples);
}

}  // namespace sparsop::detail
