#include <sparsop/solvers/engine/feasibility.hpp>
#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/svd_watch.hpp>
#include <sparsop/solvers/linear/krylov/spectral_norm.hpp>

namespace sparsop::detail {
namespace {

constexpr Index never = std::numeric_limits<Index>::max();

std::optional<WorkVector> load_start(const Run& run, const WorkVector& b,
                                     const std::optional<Array>& x0) {
  if (!x0) return std::nullopt;
  return b.visit([&]<class T>(const Vector<T>& /*entries*/) {
    return WorkVector(run.starting_point<T>(*x0), run.domain());
  });
}

}  // namespace

Search::Search(std::string solver, const Operator& A, Data data, const SparseOptions& options,
               bool in_double)
    : data_(std::move(data)),
      run(std::move(solver), A, options.stop, options.monitor, data_.vectors),
      formulation(Formulation::choose(options.sigma, options.tau, options.lambda)),
      gauge(watched_by(run, options.gauge), run.domain(), data_.b),
      best(run, data_.b, formulation, gauge, options.stop.tolerance.value_or(default_tolerance)),
      b(in_double ? data_.b.in_double() : data_.b),
      x0(load_start(run, b, options.x0)),
      at_last_progress_(best.certificate()) {}

Iterate Search::origin() {
  Iterate zero{.x = zeros_like_x(), .residual = b, .negative_gradient = zeros_like_x()};
  differentiate(zero);
  zero.negative_gradient.visit(
      [&](const auto& entries) { run.check_magnitude("A'b", run.domain(), entries); });
  first_polar_ = zero.polar;
  first_stretch_ = stretch_;
  if (zero.residual_norm > 0) run.vet_claims(zero.gradient_norm / zero.residual_norm);
  offer(zero);
  // Every method takes its scale from A'b.
  const bool is_stuck = gauge.analysis() ? zero.gradient_norm == 0 : zero.polar == 0;
  if (is_stuck && !run.ended()) {
    if (const std::optional<Operator>& W = gauge.analysis())
      best.offer_dual(b, b.zeros_in(W->range()));
    give_up();
  }
  return zero;
}

// x0 is measured first, so that the smallest budget does not lose it.
Iterate Search::start(double farthest) {
  if (!x0) return origin();
  Iterate given{.x = *x0, .residual = b, .negative_gradient = zeros_like_x()};
  gauge.project_on_cone(given.x);
  run.apply(given.x, given.residual);
  given.residual = b - given.residual;
  const double residual_norm = given.residual.norm();
  if (!(residual_norm <= farthest * best.norm_b())) return origin();
  best.offer_primal(given.x, {residual_norm, gauge.value(given.x)});
  origin();
  if (run.ended()) return given;
  differentiate(given);
  offer(given);
  return given;
}

void Search::evaluate(Iterate& iterate) {
  run.residual(b, iterate.x, iterate.residual);
  differentiate(iterate);
}

void Search::differentiate(Iterate& iterate) {
  run.apply_adjoint(iterate.residual, iterate.negative_gradient);
  iterate.residual_norm = iterate.residual.norm();
  iterate.gradient_norm = run.finite(iterate.negative_gradient.norm());
  iterate.value = gauge.value(iterate.x);
  if (!gauge.analysis()) iterate.polar = gauge.polar(iterate.negative_gradient);
  if (iterate.residual_norm > 0) note_stretch(iterate.gradient_norm / iterate.residual_norm);
}

bool Search::offer(const Iterate& iterate) {
  const bool raised_bound = !gauge.analysis() && best.offer_dual(iterate.residual, iterate.polar);
  best.offer_primal(iterate.x, {iterate.residual_norm, iterate.value});
  best.end_if_optimal();
  if (run.ended()) return raised_bound;

  if (formulation.kind == Formulation::sigma && !best.latest().feasible) {
    // Where the negative gradient leads out of the gauge's cone, the bound is absurdly far
    // above k(x).
    const bool has_left_origin =
        iterate.value * first_polar_ > 1e-9 * best.norm_b() * best.norm_b();
    const bool is_absurd = has_left_origin && best.dual_bound() > 1e6 * iterate.value;
    if (is_absurd || best.has_seen_ray() || is_lost_in_rounding(iterate)) test_feasibility();
  }
  if (formulation.kind == Formulation::lambda && formulation.value == 0)
    end_if_least_squares(iterate);
  return raised_bound;
}

// At lambda = 0 a bound needs A'y = 0 exactly, which rounding never gives.
void Search::end_if_least_squares(const Iterate& iterate) {
  // The judge's rule takes some products to prepare, which the first iterations are spared.
  constexpr Index early = 20;
  const bool is_near = iterate.polar <= first_polar_ / 100 || run.iterations() >= early;
  if (!is_near || !best.is_verdict_due() || !std::isfinite(iterate.value)) return;
  if (iterate.residual_norm > negligible_residual(best.norm_b(), best.tolerance()) &&
      !best.judge().is_stationary(iterate.x, iterate.negative_gradient, iterate.residual_norm))
    return;
  best.impose_primal(iterate.x, {iterate.residual_norm, iterate.value});
  best.consult_judge();
}

void Search::finish_iteration() {
  best.record_iteration();
  if (run.ended()) return;
  const double residual = best.latest().residual_norm;
  if (run.iterations() == 1) first_residual_ = std::max(residual, best.norm_b());
  if (residual > 1e9 * first_residual_) return run.end(Status::stalled, "the iteration diverges");
  if (seems_infeasible()) test_feasibility();
  if (has_stalled()) give_up();
}

void Search::finish_iteration_at(const WorkVector& x, const PrimalMeasures& measures,
                                 const WorkVector& y, double polar) {
  best.offer_dual(y, run.finite(polar));
  best.offer_primal(x, measures);
  best.end_if_optimal();
  finish_iteration();
}

// Where nothing is feasible the bound grows without end, though slowly if a point nearly fits. Then
// the sign is a residual that has stayed as it was while the run has doubled.
bool Search::seems_infeasible() {
  constexpr Index grace = 200;
  const Certificate now = best.certificate();
  if (best.has_seen_ray()) return true;
  if (run.iterations() >= grace && now.dual_objective > 2 * now.objective) return true;
  if (run.iterations() < next_residual_look_) return false;
  next_residual_look_ = 2 * run.iterations();
  return now.residual_norm > 0.99 * std::exchange(residual_at_look_, now.residual_norm);
}

// Neither bound need improve at every step, so the wait grows with the run. It is longer still
// where the gap is too large for rounding to be the cause.
bool Search::has_stalled() {
  const Certificate now = best.certificate();
  const double margin = 1 - (8 * b.epsilon());
  const bool has_progressed =
      now.dual_objective * margin > at_last_progress_.dual_objective ||
      now.objective < at_last_progress_.objective * margin ||
      (!now.feasible && now.residual_norm < at_last_progress_.residual_norm - residual_noise());
  if (has_progressed) {
    at_last_progress_ = now;
    last_progress_ = run.iterations();
  }
  // As sigma nears |b| the bound cancels, and what seems progress is rounding.
  constexpr Index short_wait = 500;
  const double noise = sum_rounding * best.norm_b() / (best.norm_b() - formulation.value);
  const bool cancels = formulation.kind == Formulation::sigma &&
                       noise > std::max(std::sqrt(epsilon<double>), best.tolerance());
  if (cancels && now.feasible) return run.iterations() > short_wait;
  const bool may_be_rounding = now.optimal || now.gap < std::sqrt(best.epsilon());
  const Index patience = may_be_rounding ? short_wait : 20'000;
  return run.iterations() > (2 * last_progress_) + patience;
}

void Search::end_converged(std::string_view reason) {
  if (!run.ended()) run.end(Status::converged, reason);
}

void Search::end_fitted(std::string_view reason) {
  if (run.ended()) return;
  if (best.fits(best.consult_judge().residual_norm)) return run.end(Status::converged, reason);
  test_feasibility();
  run.end(Status::stalled, fmt::format("{}, but x does not fit within sigma", reason));
}

void Search::give_up() {
  if (next_feasibility_test_ != never) next_feasibility_test_ = 0;
  test_feasibility();
  run.end(Status::stalled, "no further progress at this precision");
}

double Search::aspect() const { return static_cast<double>(run.range().total()) / unknowns(); }

double Search::operator_norm() {
  const WorkVector x = zeros_like_x();
  WorkVector y = zeros_like_b();
  return spectral_norm_bound(run.op().structure(), x, [&](const WorkVector& v, WorkVector& image) {
    run.apply(v, y);
    run.apply_adjoint(y, image);
    run.finite(image.norm());
  });
}

bool Search::is_lost_in_rounding(const Iterate& iterate) const {
  const double epsilon = b.epsilon();
  const double gradient_norm = iterate.gradient_norm;
  if (gradient_norm > stretch_ * std::sqrt(epsilon) * iterate.residual_norm) return false;
  return gradient_norm <= stretch_ * 16 * epsilon * (best.norm_b() + (stretch_ * iterate.x.norm()));
}

void Search::test_feasibility() {
  if (formulation.kind != Formulation::sigma || best.certificate().feasible) return;
  if (run.ended() || run.iterations() < next_feasibility_test_) return;
  const Index steps = std::max<Index>(run.iterations(), 1000);
  const bool is_settled = settle_feasibility(*this, steps);
  next_feasibility_test_ = is_settled ? never : run.iterations() + (2 * steps);
}

}  // namespace sparsop::detail
