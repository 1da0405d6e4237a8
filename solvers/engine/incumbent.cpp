#include <tuple>

#include <sparsop/solvers/engine/incumbent.hpp>

namespace sparsop::detail {

std::pair<PrimalMeasures, DualMeasures> measure(Run& run, const WorkGauge& gauge,
                                                const WorkVector& b, const Witness& witness) {
  const WorkVector data = b.in_double();
  // A copy of a long x would add to the peak of memory.
  const WorkVector widened = witness.x.is_single() ? witness.x.in_double() : WorkVector();
  const WorkVector& x = witness.x.is_single() ? widened : witness.x;
  const WorkVector y = witness.y.in_double();
  WorkVector correlations = x.zeros();
  run.apply_adjoint(y, correlations);
  const double size = run.finite(correlations.norm());
  WorkVector residual = data.zeros();
  const PrimalMeasures primal{run.residual(data, x, residual), gauge.value(x)};

  const std::optional<Operator>& W = gauge.analysis();
  if (!W) return {primal, {dot(data, y), y.norm(), gauge.polar(correlations)}};
  const WorkVector u = witness.u.in_double();
  WorkVector mismatch = x.zeros();
  multiply_adjoint(*W, u, mismatch);
  mismatch -= correlations;
  if (!(mismatch.norm() <= allowed_mismatch(witness.y) * size)) return {primal, {}};
  return {primal, {dot(data, y), y.norm(), gauge.polar(u)}};
}

// Single precision aims a tenth inside the tolerance. At the default tolerance that covers the
// rounding of b, so the result also passes against data that was double before.
Incumbent::Incumbent(Run& run, const WorkVector& b, Formulation formulation, const WorkGauge& gauge,
                     double tolerance)
    : run_(run),
      b_(b),
      formulation_(formulation),
      gauge_(gauge),
      tolerance_(b.is_single() ? 0.9 * tolerance : tolerance),
      needs_confirmation_(b.is_single()) {
  b.visit([&](const auto& entries) { run.check_data(entries); });
  run.require_memory_for(5, b.entry_bytes());
  const std::optional<Operator>& W = gauge.analysis();
  if (W && W->cols() != run.domain().size()) {
    fail("{}: the analysis operator {} has {} columns, but there are {} unknowns", run.solver(),
         short_name(*W), W->cols(), run.domain().size());
  }
  norm_b_ = b.norm();
  best_ = {b.zeros_in(run.domain()), b.zeros(), b.zeros_in(W ? W->range() : Space())};
  // The gauge refuses here an x of a size or field that it does not take.
  primal_ = latest_ = {.residual_norm = norm_b_, .gauge_value = gauge.value(best_.x)};
  lowest_objective_ = judge(primal_).objective;
}

double Incumbent::fitting_residual() const {
  return std::max(formulation_.allowed_residual(norm_b_, tolerance_),
                  formulation_.value + (2 * residual_noise()));
}

double Incumbent::error() const {
  const double gap = certificate().gap;
  if (formulation_.kind != Formulation::sigma) return gap;
  return std::max(gap, formulation_.infeasibility(primal_.residual_norm, norm_b_));
}

bool Incumbent::improves(const PrimalMeasures& candidate) const {
  if (!std::isfinite(candidate.gauge_value)) return false;
  const Certificate challenger = judge(candidate);
  if (formulation_.kind != Formulation::sigma) {
    // x goes on converging after the objective has run out of digits, so a tie goes to the later.
    const double rounding = 1 + (16 * b_.epsilon());  // A projection may miss the ball by this.
    return (challenger.feasible || candidate.gauge_value <= formulation_.value * rounding) &&
           challenger.objective <= lowest_objective_ * (1 + (4 * b_.epsilon()));
  }
  // Feasible points come first. Among them the smaller gap wins, not the smaller objective: the
  // tolerance on feasibility can let an objective fall too far below the optimum.
  const auto rank = [&](const Certificate& point) {
    return std::tuple(std::max(point.residual_norm, fitting_residual()),
                      std::abs(point.objective - point.dual_objective));
  };
  return rank(challenger) < rank(judge(primal_));
}

void Incumbent::offer_primal(const WorkVector& x, const PrimalMeasures& measures, double scale) {
  if (accepts(measures, improves(measures))) keep(x, scale);
}

void Incumbent::hand_over_primal(WorkVector& x, const PrimalMeasures& measures, double scale) {
  if (!accepts(measures, improves(measures))) return;
  std::swap(best_.x, x);
  primal_scale_ = scale;
}

void Incumbent::impose_primal(const WorkVector& x, const PrimalMeasures& measures) {
  if (accepts(measures, true)) keep(x, 1);
}

bool Incumbent::accepts(const PrimalMeasures& measures, bool is_wanted) {
  if (is_final_) return false;
  latest_ = measures;
  is_final_ = run_.is_good_enough(measures.residual_norm, measures.gauge_value);
  if (is_final_) run_.end(Status::converged, "x is good enough for the caller");
  if (!is_final_ && !is_wanted) return false;
  primal_ = measures;
  lowest_objective_ = std::min(lowest_objective_, judge(primal_).objective);
  return true;
}

void Incumbent::keep(const WorkVector& x, double scale) {
  if (x.is_single() == best_.x.is_single()) {
    best_.x = 1 * x;
  } else {
    best_.x.convert_from(x);
  }
  primal_scale_ = scale;
}

const Witness& Incumbent::witness() {
  if (primal_scale_ != 1) best_.x *= std::exchange(primal_scale_, 1);
  return best_;
}

bool Incumbent::offer_dual(const WorkVector& y, double polar) {
  if (y.is_single() != b_.is_single()) {
    if (rounded_y_.size() == 0) rounded_y_ = b_.zeros();
    rounded_y_.convert_from(y);
    return offer_dual(rounded_y_, polar);
  }
  const DualMeasures measures{.dot_b = dot(b_, y), .norm = y.norm(), .polar = polar};
  const double value = formulation_.dual_value(measures);
  if (measures.norm == 0 || std::isnan(value) || (dual_ && value <= *dual_)) return false;
  dual_ = value;
  is_dual_measured_ = false;
  dual_scale_ = formulation_.dual_scale(measures);
  steepness_ = polar / measures.norm;
  best_.y = dual_scale_ * y;
  return true;
}

void Incumbent::offer_dual(const WorkVector& y, const WorkVector& u) {
  if (!offer_dual(y, gauge_.polar(u))) return;
  best_.u.convert_from(u);
  best_.u *= dual_scale_;
}

void Incumbent::end_if_optimal() {
  const Certificate claim = judge(primal_);
  // A bound above a feasible objective may be rounding error, and would then hide every true one.
  const bool is_suspect =
      !is_dual_measured_ && claim.feasible && claim.dual_objective > claim.objective;
  if (needs_confirmation_ && dual_ && (claim.optimal || is_suspect)) {
    if (!run_.affords(2)) return;
    is_dual_measured_ = true;
    const auto [primal, dual] = measure(run_, gauge_, b_, witness());
    primal_ = primal;
    lowest_objective_ = judge(primal_).objective;
    dual_ = formulation_.dual_value(dual);
  }
  if (!judge(primal_).optimal) return;
  run_.end(Status::optimal, "feasible, and the gap is within the tolerance");
}

double Incumbent::multiplier_at(const Certificate& point) const {
  return formulation_.kind == Formulation::lambda ? formulation_.value
                                                  : point.residual_norm * steepness_;
}

void Incumbent::record_iteration(double tau) {
  const Certificate now = latest();
  run_.record({.objective = now.objective,
               .residual_norm = now.residual_norm,
               .gauge_value = now.gauge_value,
               .gap = now.gap,
               .tau = tau,
               .multiplier = multiplier_at(now)});
}

Answer Incumbent::take_answer() {
  const Certificate verdict = certificate();
  Answer answer;
  answer.nonzeros = x().nonzeros();
  static_cast<Outcome&>(answer) = run_.take_outcome(verdict.residual_norm);
  answer.objective = verdict.objective;
  answer.dual_objective = verdict.dual_objective;
  answer.gap = verdict.gap;
  answer.gauge_value = verdict.gauge_value;
  answer.multiplier = multiplier_at(verdict);
  answer.vectors = run_.vectors();
  static_cast<Witness&>(answer) = std::move(best_);
  return answer;
}

}  // namespace sparsop::detail
