#include <tuple>

#include <sparsop/solvers/engine/incumbent.hpp>
#include <sparsop/solvers/run/arrays.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {

DualMeasures measure_dual(const WorkVector& b, const WorkVector& y, double polar) {
  const auto [by, yy] = reduce(local_dot(b, y), local_dot(y, y));
  return {.dot_b = by, .norm = std::sqrt(yy), .polar = polar};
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
      judge_(run, b, formulation, gauge, tolerance_, b.epsilon()),
      norm_b_(judge_.norm_b()) {
  run.budget.reserve(Judge::products);
  require_memory_for(run, 5, b);
  const std::optional<Operator>& W = gauge.analysis();
  if (W && W->cols() != run.A.domain().size()) {
    fail("{}: the analysis operator {} has {} columns{}, but there are {} unknowns{}", run.solver(),
         short_name(*W), W->cols(), shape_note(W->domain()), run.A.domain().size(),
         shape_note(run.A.domain()));
  }
  best_ = {b.zeros_in(run.A.domain()), b.zeros(), b.zeros_in(W ? W->range() : Space())};
  if (run.has_callback()) latest_x_ = best_.x;
  // The gauge refuses here an x of a size or field that it does not take.
  primal_ = latest_ = {.residual_norm = norm_b_, .gauge_value = gauge.value(best_.x)};
  lowest_objective_ = estimate(primal_).objective;
}

double Incumbent::fitting_residual() const {
  return std::max(formulation_.allowed_residual(norm_b_, tolerance_),
                  formulation_.value + (2 * residual_rounding(b_)));
}

double Incumbent::error() const {
  const double gap = certificate().gap;
  if (formulation_.kind != Formulation::sigma) return gap;
  return std::max(gap, formulation_.infeasibility(primal_.residual_norm, norm_b_));
}

bool Incumbent::improves(const PrimalMeasures& candidate) const {
  if (!std::isfinite(candidate.gauge_value + candidate.residual_norm)) return false;
  const Certificate challenger = estimate(candidate);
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
                      std::abs(point.objective - point.dual_objective), point.residual_norm);
  };
  return rank(challenger) < rank(estimate(primal_));
}

bool Incumbent::is_good_enough(const PrimalMeasures& measures) const {
  const auto& rule = run_.monitor().is_good_enough;
  return rule && rule(measures.residual_norm, measures.gauge_value);
}

template <class Keep>
void Incumbent::consider(const WorkVector& x, double scale, const PrimalMeasures& measures,
                         bool is_wanted, const Keep& keep) {
  if (is_final_) return;
  latest_ = measures;
  const bool passes = is_good_enough(measures);
  is_latest_best_ = is_wanted || passes;
  if (!is_latest_best_) {
    if (!run_.has_callback()) return;
    latest_x_.convert_from(x);
    latest_scale_ = scale;
    return;
  }
  keep();
  verdict_.reset();
  primal_ = measures;
  lowest_objective_ = std::min(lowest_objective_, estimate(primal_).objective);
  if (passes) end_if_good_enough(measures);
}

void Incumbent::offer_primal(const WorkVector& x, const PrimalMeasures& measures, double scale) {
  consider(x, scale, measures, improves(measures), [&] { copy_primal(x, scale); });
}

void Incumbent::hand_over_primal(WorkVector& x, const PrimalMeasures& measures, double scale) {
  consider(x, scale, measures, improves(measures), [&] {
    std::swap(best_.x, x);
    primal_scale_ = scale;
  });
}

void Incumbent::impose_primal(const WorkVector& x, const PrimalMeasures& measures) {
  consider(x, 1, measures, true, [&] { copy_primal(x, 1); });
}

// The caller's rule has passed the solver's figures. It is asked again only if the judge's differ.
void Incumbent::end_if_good_enough(const PrimalMeasures& claimed) {
  const Verdict& found = consult_judge();
  if (found.status()) return;
  const auto agrees = [](double a, double b, double floor) {
    return std::abs(a - b) <= (1e-10 * b) + floor;
  };
  if ((agrees(claimed.residual_norm, found.residual_norm, 10 * sum_rounding * norm_b_) &&
       agrees(claimed.gauge_value, found.gauge_value, 0)) ||
      is_good_enough({found.residual_norm, found.gauge_value})) {
    run_.end(Status::converged, "x is good enough for the caller");
    is_final_ = true;
  }
}

void Incumbent::copy_primal(const WorkVector& x, double scale) {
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
  if (y.is_single() == b_.is_single()) return keep_dual(y, polar);
  if (rounded_y_.size() == 0) rounded_y_ = b_.zeros();
  rounded_y_.convert_from(y);
  return keep_dual(rounded_y_, polar);
}

bool Incumbent::keep_dual(const WorkVector& y, double polar) {
  if (is_final_) return false;
  const DualMeasures measures = measure_dual(b_, y, polar);
  const double value = formulation_.dual_value(measures);
  if (measures.norm == 0 || std::isnan(value) || (dual_ && value <= *dual_)) return false;
  const double scale = formulation_.dual_scale(measures);
  const double longest = b_.is_single() ? 1e36 : 1e150;
  if (std::isinf(value) || !(scale * std::max(measures.norm, 1.0) < longest)) {
    has_seen_ray_ = has_seen_ray_ || value > 0;
    return false;
  }
  dual_ = value;
  is_dual_measured_ = false;
  dual_scale_ = scale;
  polar_per_norm_ = polar / measures.norm;
  best_.y = scale * y;
  verdict_.reset();
  return true;
}

void Incumbent::offer_dual(const WorkVector& y, const WorkVector& u) {
  if (!offer_dual(y, gauge_.polar(u))) return;
  best_.u.convert_from(u);
  best_.u *= dual_scale_;
}

void Incumbent::impose_dual(const WorkVector& y) {
  if (is_final_) return;
  best_.y.convert_from(y);
  best_.u.set_zero();
  verdict_.reset();
}

void Incumbent::note_rough_dual(const WorkVector& y, const WorkVector& u) {
  if (is_final_) return;
  best_.y.convert_from(y);
  best_.u.convert_from(u);
  rough_bound_ = formulation_.dual_value(measure_dual(b_, best_.y, gauge_.polar(u)));
  dual_.reset();
  verdict_.reset();
}

double Incumbent::rough_gap() const {
  return formulation_.judge(primal_, rough_bound_.value_or(dual_bound()), norm_b_, tolerance_).gap;
}

Array Incumbent::latest_x() {
  if (is_latest_best_) return array_of(x());
  latest_x_ *= std::exchange(latest_scale_, 1);
  return array_of(latest_x_);
}

void Incumbent::end_if_optimal() {
  if (verdict_ || !is_verdict_due()) return;
  const Certificate claim = estimate(primal_);
  // A bound above a feasible objective may be rounding error, and would then hide every true one.
  const bool is_suspect =
      !is_dual_measured_ && claim.feasible && claim.dual_objective > claim.objective;
  // x = 0 may fit within the tolerance alone, so a better point first has an iteration to appear.
  const bool has_vanished = gauge_.analysis() && primal_.gauge_value == 0 &&
                            (primal_.residual_norm < norm_b_ || run_.iterations() > 0) &&
                            judge_.leaves_no_objective(primal_.residual_norm);
  if (claim.optimal || is_suspect || has_vanished) consult_judge();
}

const Verdict& Incumbent::consult_judge() {
  if (verdict_) return *verdict_;
  const double before = run_.products();
  const Verdict& found = verdict_.emplace(judge_.examine(witness()));
  primal_ = {found.residual_norm, found.has_vanished ? 0 : found.gauge_value};
  lowest_objective_ = estimate(primal_).objective;
  if (found.dual.norm > 0) polar_per_norm_ = found.dual.polar / found.dual.norm;
  if (dual_) dual_ = formulation_.dual_value(found.dual);
  is_dual_measured_ = true;

  if (found.status()) run_.end(Status::converged, found.reason);
  constexpr int most_near_misses = 50;
  if (found.passes_as_computed && ++near_misses_ == most_near_misses) {
    run_.end(Status::stalled,
             "the gap is within the tolerance, but by less than its rounding error");
  }
  // What is left of the budget may not pay for another verdict.
  is_final_ = !run_.budget.affords(0);
  constexpr int free_refusals = 3;
  const double cost = run_.products() - before;
  const int doublings = std::min(++refusals_ - free_refusals, 30);
  const double wait = std::min(std::ldexp(cost, doublings), (4 * cost) + (run_.products() / 20));
  next_verdict_ = run_.products() + (doublings > 0 ? wait : 0);
  return found;
}

double Incumbent::multiplier_at(const Certificate& point) const {
  return formulation_.kind == Formulation::lambda ? formulation_.value
                                                  : point.residual_norm * polar_per_norm_;
}

void Incumbent::record_iteration(double tau) {
  const Certificate now = latest();
  run_.record({.objective = now.objective,
               .residual_norm = now.residual_norm,
               .gauge_value = now.gauge_value,
               .gap = now.gap,
               .tau = tau,
               .multiplier = multiplier_at(now),
               .x = [this] { return latest_x(); }});
}

Answer Incumbent::take_answer() {
  Verdict verdict = consult_judge();
  // False measures, or rounding, may have let a point through that is worse than x = 0 in every
  // way.
  if (verdict.residual_norm > norm_b_ && !run_.has_converged()) {
    best_.x.set_zero();
    static_cast<Certificate&>(verdict) = formulation_.judge(
        {norm_b_, 0}, formulation_.dual_value(verdict.dual), norm_b_, tolerance_);
    verdict.optimal = false;
  }
  Answer answer;
  answer.nonzeros = x().nonzeros();
  static_cast<Outcome&>(answer) = run_.take_outcome(verdict.residual_norm);
  if (const std::optional<Status> earned = verdict.status()) {
    answer.status = *earned;
    answer.message = verdict.reason;
  }
  answer.objective = verdict.objective;
  answer.dual_objective = verdict.dual_objective;
  answer.gap = verdict.gap;
  answer.gauge_value = verdict.gauge_value;
  answer.multiplier = multiplier_at(verdict);
  answer.vectors = run_.A.vectors();
  answer.At_y = std::move(verdict.At_y);
  answer.dual_scale = formulation_.dual_scale(verdict.dual);
  answer.norm_b = norm_b_;
  static_cast<Witness&>(answer) = std::move(best_);
  return answer;
}

}  // namespace sparsop::detail
