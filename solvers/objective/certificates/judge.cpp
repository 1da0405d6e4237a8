#include <sparsop/base/random.hpp>
#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/solvers/objective/certificates/judge.hpp>
#include <sparsop/solvers/objective/gauges/gauge_check.hpp>
#include <sparsop/solvers/run/column_norms.hpp>
#include <sparsop/solvers/run/input_checks.hpp>
#include <sparsop/solvers/run/rounding.hpp>

namespace sparsop::detail {

/// v in double precision. It is no copy if v is that already, as a long x would add to the peak of
/// memory.
class InDouble {
 public:
  explicit InDouble(const WorkVector& v)
      : copy_(v.is_single() ? v.in_double() : WorkVector()), original_(v) {}
  const WorkVector& operator*() const { return original_.is_single() ? copy_ : original_; }
  const WorkVector* operator->() const { return &**this; }

 private:
  WorkVector copy_;
  const WorkVector& original_;
};

namespace {

/// Apart from the seeds with which solvers start their own estimates.
constexpr Index probe_seed = 1000;

/// Rounding errors of the products in an examination.
struct ProductErrors {
  /// In |b - Ax|.
  double residual = 0;
  /// In A'y: its length, and what it can add to the polar.
  double correlations = 0;
  double polar = 0;
};

}  // namespace

/// The work on one witness.
class Judge::Examination {
 public:
  Examination(Judge& judge, const Witness& witness)
      : judge_(judge),
        run_(judge.run_),
        gauge_(judge.gauge_),
        formulation_(judge.formulation_),
        witness_(witness),
        b_(judge.b_),
        x_(witness.x),
        y_(witness.y),
        has_x_(x_->nonzeros() > 0),
        has_y_(y_->nonzeros() > 0) {
    measure_x();
    if (has_y_) measure_y();
  }

  /// The figures, with nothing proved yet.
  Verdict figures() const {
    Verdict verdict{certificate(primal_, {})};
    verdict.passes_as_computed = std::exchange(verdict.optimal, false);
    verdict.dual = dual_;
    return verdict;
  }

  void decide(Verdict& verdict) {
    if (is_optimal(primal_)) {
      verdict.optimal = true;
      verdict.reason = "feasible, and the gap is within the tolerance";
    } else if (is_infeasible()) {
      verdict.infeasible = true;
      verdict.reason = "y shows that no x within reach fits within sigma";
    } else if (const std::optional<std::string_view> rule = rule_of_convergence(verdict)) {
      verdict.converged = true;
      verdict.reason = *rule;
    }
  }

 private:
  WorkVector forward(const WorkVector& x) {
    WorkVector Ax = b_->zeros();
    if (has_x_) run_.A.apply(x, Ax);
    return Ax;
  }

  WorkVector backward(const WorkVector& y) {
    WorkVector At_y = x_->zeros();
    run_.A.apply_adjoint(y, At_y);
    return At_y;
  }

  void measure_x() {
    Ax_ = forward(*x_);
    WorkVector residual = *b_;
    residual -= Ax_;
    primal_ = {run_.A.finite(residual.norm()), gauge_.value(*x_)};
    if (has_x_) gain_ = Ax_.norm() / x_->norm();
  }

  void measure_y() {
    WorkVector At_y = backward(*y_);
    correlation_norm_ = run_.A.finite(At_y.norm());
    y_alone_ = {.dot_b = dot(*b_, *y_), .norm = y_->norm()};
    gain_ = std::max(gain_, correlation_norm_ / y_alone_.norm);
    if (const std::optional<Operator>& W = gauge_.analysis()) {
      const InDouble u(witness_.u);
      WorkVector Wt_u = At_y.zeros();
      multiply_adjoint(*W, *u, Wt_u);
      At_y -= Wt_u;
      mismatch_ = At_y.norm();
      ascent_ = correlation_norm_;
      if (!is_match(0)) return;
      mismatch_ += measure_rounding([&](auto& in, auto& out) { multiply_adjoint(*W, in, out); }, *u,
                                    Wt_u, &WorkVector::norm);
      check_polar(run_.solver(), gauge_, *u);
      dual_ = {y_alone_.dot_b, y_alone_.norm, gauge_.polar(*u)};
    } else {
      check_polar(run_.solver(), gauge_, At_y);
      dual_ = {y_alone_.dot_b, y_alone_.norm, gauge_.polar(At_y)};
      gauge_.project_on_cone(At_y);
      ascent_ = At_y.norm();
    }
  }

  bool is_match(double rounding_error) const {
    return mismatch_ + rounding_error <= allowed_mismatch(judge_.precision_) * correlation_norm_;
  }

  Certificate certificate(const PrimalMeasures& primal, const RoundingErrors& errors) const {
    return formulation_.judge(primal, formulation_.dual_value(dual_), judge_.norm_b_,
                              judge_.tolerance_, errors);
  }

  /// The bound with each of y's terms at its worst. A mismatch e = A'y - W'u takes <e, x> from it.
  double lowest_bound(const ProductErrors& errors) const {
    DualMeasures worst = dual_;
    worst.dot_b -= sum_rounding * judge_.norm_b_ * dual_.norm;
    if (!gauge_.analysis()) {
      worst.polar += errors.polar;
    } else if (is_match(errors.correlations)) {
      worst.dot_b -= (mismatch_ + errors.correlations) * x_->norm();
    } else {
      worst = {};
    }
    return formulation_.dual_value(worst);
  }

  /// `primal` may have 0 for a gauge that has vanished.
  bool is_optimal(const PrimalMeasures& primal) {
    if (!certificate(primal, {}).optimal) return false;
    const double gauge_error =
        gauge_.analysis() && has_x_ && primal.gauge_value == primal_.gauge_value ? analysis_error()
                                                                                 : 0;
    return holds_despite_rounding([&](const ProductErrors& errors) {
      return certificate(primal, {errors.residual, gauge_error, lowest_bound(errors)}).optimal;
    });
  }

  /// Measuring the errors takes up to fifteen products, so a generous bound on them is tried first.
  template <class Test>
  bool holds_despite_rounding(const Test& test) {
    if (!test(ProductErrors())) return false;
    ProductErrors errors = generous_errors();
    if (test(errors)) return true;
    if (test({.correlations = errors.correlations, .polar = errors.polar})) {
      errors.residual = residual_error();
      if (test(errors)) return true;
    }
    measure_errors_of_y(errors);
    if (test(errors)) return true;
    errors.residual = residual_error();
    return test(errors);
  }

  // An entry of a product errs by about epsilon times the size of its terms. The margin is for long
  // sums, and for an estimate of the columns that is unluckily low.
  ProductErrors generous_errors() {
    constexpr double margin = 1e4;
    if (!has_x_ && !has_y_) return {};
    const double error = margin * epsilon<double> * std::max(gain_, judge_.column_scale());
    ProductErrors errors{.residual = has_x_ ? error * x_->norm() : 0,
                         .correlations = error * y_alone_.norm};
    if (has_y_ && !gauge_.analysis()) errors.polar = error * y_->max_norm() * judge_.unit_polar();
    return errors;
  }

  double residual_error() {
    if (has_x_ && !residual_error_) {
      residual_error_ = run_.A.finite(measure_rounding(
          [&](auto& in, auto& out) { run_.A.apply(in, out); }, *x_, Ax_, &WorkVector::norm));
    }
    return residual_error_.value_or(0);
  }

  void measure_errors_of_y(ProductErrors& errors) {
    if (!has_y_) return;
    const WorkVector At_y = backward(*y_);
    errors.correlations = 0;
    const auto rise_of_polar = [&](WorkVector& error) {
      errors.correlations = std::max(errors.correlations, run_.A.finite(error.norm()));
      if (gauge_.analysis()) return 0.0;
      error += At_y;
      const double one_way = gauge_.polar(error);
      error = 2 * At_y - error;
      return std::max(one_way, gauge_.polar(error)) - dual_.polar;
    };
    errors.polar = measure_rounding([&](auto& in, auto& out) { run_.A.apply_adjoint(in, out); },
                                    *y_, At_y, rise_of_polar);
    // An entry whose terms cancel to exactly 0 may do so at every scale, by chance. Random factors
    // on y stop the cancellation, and show the size of the terms.
    Random random(probe_seed, run_.A.range().rank());
    for (int sample = 0; sample < 2; ++sample) {
      WorkVector scattered = *y_;
      scattered.scale_by(random.normal_vector(scattered.size()));
      WorkVector error = backward(scattered);
      error *= 2 * epsilon<double>;
      errors.polar = std::max(errors.polar, rise_of_polar(error));
    }
  }

  /// The rounding error in k(Wx). Products with W are not counted.
  double analysis_error(int samples = rounding_samples) const {
    const std::optional<Operator>& W = gauge_.analysis();
    if (!W) return 0;
    WorkVector Wx = x_->zeros_in(W->range());
    multiply(*W, *x_, Wx);
    return measure_rounding([&](auto& in, auto& out) { multiply(*W, in, out); }, *x_, Wx,
                            [&](WorkVector& error) { return gauge_.value_of_coefficients(error); },
                            samples);
  }

  // Any x that fits has <b, y> - sigma |y| <= <x, A'y> <= |x| |A'y|. Where the gauge confines x to
  // a cone, only the part of A'y in that cone counts.
  bool is_infeasible() {
    if (formulation_.kind != Formulation::sigma || !has_y_) return false;
    const double allowed = formulation_.allowed_residual(judge_.norm_b_, judge_.tolerance_);
    if (primal_.residual_norm <= allowed) return false;
    const double excess = ((y_alone_.dot_b / y_alone_.norm) - allowed) / judge_.norm_b_;
    const double slope = ascent_ / y_alone_.norm;
    const auto follows_from = [&](double norm_of_a) {
      return excess >= infeasible_length * ((slope > 0 ? slope / norm_of_a : 0) + sum_rounding);
    };
    if (!follows_from(std::numeric_limits<double>::infinity())) return false;
    if (follows_from(gain_)) return true;
    // A better estimate of |A| costs products, so it is made only where it could be enough.
    if (has_x_ && !follows_from(1e6 * gain_)) return false;
    // |A| is at most the square root of n times its longest column.
    const double most = 100 * std::sqrt(static_cast<double>(run_.A.domain().total()));
    return follows_from(most * judge_.column_scale()) && follows_from(norm_from_below());
  }

  double norm_from_below() {
    WorkVector Av = b_->zeros();
    return spectral_norm_estimate(run_.A.normal_map(Av), *x_);
  }

  /// For the problems whose optimum no relative gap can prove.
  std::optional<std::string_view> rule_of_convergence(Verdict& verdict) {
    if (formulation_.kind == Formulation::lambda && formulation_.value == 0) {
      return rule_of_least_squares();
    }
    verdict.has_vanished = has_vanished();
    if (!verdict.has_vanished) return std::nullopt;
    const double residual = primal_.residual_norm;
    if (holds_despite_rounding([&](const ProductErrors& errors) {
          return judge_.leaves_no_objective(residual, errors.residual);
        })) {
      return "the objective is zero to within rounding, and no relative gap closes at zero";
    }
    if (!is_optimal({residual, 0})) return std::nullopt;
    return "the gap is within the tolerance, but for the rounding error in Wx";
  }

  std::optional<std::string_view> rule_of_least_squares() {
    const double residual_norm = primal_.residual_norm;
    if (!std::isfinite(primal_.gauge_value)) return std::nullopt;
    if (holds_despite_rounding([&](const ProductErrors& errors) {
          return residual_norm + errors.residual <=
                 negligible_residual(judge_.norm_b_, judge_.tolerance_);
        })) {
      return "lambda is 0, and the residual is within tol |b| / 100";
    }
    WorkVector residual = *b_;
    residual -= Ax_;
    const WorkVector gradient = backward(residual);
    run_.A.finite(gradient.norm());
    if (holds_despite_rounding([&](const ProductErrors& errors) {
          return judge_.is_stationary(*x_, gradient, residual_norm, errors.residual);
        })) {
      return "lambda is 0, and the residual is orthogonal to every column, within tol / 100";
    }
    return std::nullopt;
  }

  bool has_vanished() {
    if (!gauge_.analysis()) return false;
    const double value = primal_.gauge_value;
    if (value == 0) return true;
    // The errors are measured in double precision, and x may be held in single.
    const double allowance = 8 * judge_.precision_ / epsilon<double>;
    if (value > 100 * allowance * analysis_error(1) || value > allowance * analysis_error())
      return false;
    // A far start can leave x swollen where A does not see it, and any k(Wx) is then rounding.
    constexpr double most_cancellation = 64;
    return residual_error() <= most_cancellation * epsilon<double> * judge_.norm_b_;
  }

  Judge& judge_;
  Run& run_;
  const WorkGauge& gauge_;
  const Formulation& formulation_;
  const Witness& witness_;
  InDouble b_;
  InDouble x_;
  InDouble y_;
  /// A product with zero is known, and is not taken.
  bool has_x_;
  bool has_y_;

  WorkVector Ax_;
  PrimalMeasures primal_;
  /// <b, y> and |y|. dual_ has them too, unless y and u do not match.
  DualMeasures y_alone_;
  DualMeasures dual_;
  /// |A'y|, the length of its part in the gauge's cone, and |A'y - W'u|.
  double correlation_norm_ = 0;
  double ascent_ = 0;
  double mismatch_ = 0;
  /// The larger of |Ax| / |x| and |A'y| / |y|, so a lower bound on |A|.
  double gain_ = 0;
  std::optional<double> residual_error_;
};

std::optional<Status> Verdict::status() const {
  if (optimal) return Status::optimal;
  if (infeasible) return Status::infeasible;
  if (converged) return Status::converged;
  return std::nullopt;
}

Judge::Judge(Run& run, const WorkVector& b, Formulation formulation, const WorkGauge& gauge,
             double tolerance, double precision)
    : run_(run),
      b_(b),
      formulation_(formulation),
      gauge_(gauge),
      tolerance_(tolerance),
      precision_(precision) {
  check_data(run, b);
  norm_b_ = InDouble(b)->norm();
}

Verdict Judge::examine(const Witness& witness) {
  const Budget::OpenReserve reserve(run_.budget);
  Examination examination(*this, witness);
  Verdict verdict = examination.figures();
  try {
    examination.decide(verdict);
  } catch (const RunEnded&) {  // The figures stand, and nothing is proved.
    return verdict;
  }
  return verdict;
}

// |<a, r>| <= |a| (tol |r| / 100 + 4 epsilon |b|) for each column a along which x may move.
bool Judge::is_stationary(const WorkVector& x, const WorkVector& gradient, double residual_norm,
                          double rounding_error) {
  const Vector<double>& norms = column_norms();
  const double longest = x.space().max(norms.size() > 0 ? norms.maxCoeff() : 0);
  if (longest == 0) return gradient.nonzeros() == 0;
  // Each entry's own best move, cut short at the cone. A cone that couples entries needs one scale.
  Vector<double> lengths = (norms.array() > 0).select(norms, longest);
  if (!gauge_.has_separable_cone()) lengths.setConstant(longest);
  WorkVector move = gradient.in_double();
  move.scale_by(lengths.cwiseInverse());
  move.scale_by(lengths.cwiseInverse());
  gauge_.confine(x.in_double(), move);
  const Vector<double> slopes = moduli_of(move).cwiseProduct(lengths).cwiseProduct(lengths);
  const double allowed =
      (tolerance_ * residual_norm / 100) + (4 * precision_ * norm_b_) - rounding_error;
  const bool is_level = allowed >= 0 && (slopes.array() <= allowed * norms.array()).all();
  return x.space().max(is_level ? 0 : 1) == 0;
}

bool Judge::leaves_no_objective(double residual_norm, double rounding_error) const {
  const double residual = residual_norm + rounding_error;
  if (formulation_.kind == Formulation::sigma)
    return residual <= formulation_.allowed_residual(norm_b_, tolerance_);
  return residual <= 64 * precision_ * norm_b_;
}

const Vector<double>& Judge::column_norms() {
  if (column_norms_) return *column_norms_;
  constexpr Index probes = 8;
  if (!run_.budget.affords(probes)) throw RunEnded();
  const Vector<double> norms = estimate_column_norms(run_.A, b_.is_complex(), probes);
  return column_norms_.emplace(norms.replicate(run_.A.vectors(), 1));
}

double Judge::column_scale() {
  if (column_scale_) return *column_scale_;
  WorkVector probe = b_.in_double();
  WorkVector At_g = probe.zeros_in(run_.A.domain());
  probe.set_random(probe_seed);
  run_.A.apply_adjoint(probe, At_g);
  return column_scale_.emplace(run_.A.finite(At_g.max_norm()));
}

double Judge::unit_polar() {
  if (unit_polar_) return *unit_polar_;
  WorkVector ones = InDouble(b_)->zeros_in(run_.A.domain());
  ones.fill(1);
  const double upwards = gauge_.polar(ones);
  if (!gauge_.has_cone()) return unit_polar_.emplace(upwards);
  ones.fill(-1);
  return unit_polar_.emplace(std::max(upwards, gauge_.polar(ones)));
}

}  // namespace sparsop::detail
