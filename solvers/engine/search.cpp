#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/run/arrays.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {
namespace {

std::optional<WorkVector> given_point(const Run& run, const SparseOptions& options,
                                      const WorkVector& b) {
  if (options.start) return starting_point(run, options.start->x, b);
  if (options.x0) return starting_point(run, *options.x0, b);
  return std::nullopt;
}

}  // namespace

Search::Search(std::string solver, const Operator& op, Data data, const SparseOptions& options,
               bool in_double)
    : WorkProblem(std::move(solver), op, data, options, in_double),
      given_b_(std::move(data.b)),
      best(run, given_b_, formulation, gauge, options.stop.tolerance.value_or(default_tolerance)),
      x0(given_point(run, options, b)) {}

void Search::resume(const Start& earlier) {
  const std::optional<Operator>& W = gauge.analysis();
  WorkVector x = starting_point(run, earlier.x, b);
  WorkVector residual = b;
  gauge.project_on_cone(x);
  best.offer_primal(x, {A.residual(b, x, residual), gauge.value(x)});

  Resumed duals{b, zeros_like_x(), b.zeros_in(W ? W->range() : Space())};
  const auto load = [&](std::size_t i, WorkVector& v) {
    const bool fits = i < earlier.duals.size() && earlier.duals[i].size() == v.size() &&
                      (v.is_complex() || !earlier.duals[i].is_complex());
    if (b.space().max(fits ? 0 : 1) > 0) return false;
    require_finite(run.solver() + ": a dual vector of the start", earlier.duals[i]);
    v = vector_from(earlier.duals[i], v);
    return true;
  };
  if (!load(0, duals.y) || (W && !load(1, duals.u)) || duals.y.nonzeros() == 0) return;
  duals.y *= -1;
  A.apply_adjoint(duals.y, duals.At_y);
  if (W) {
    WorkVector mismatch = duals.At_y;
    multiply_adjoint(*W, duals.u, mismatch);
    mismatch -= duals.At_y;
    if (mismatch.norm() <= allowed_mismatch(best.epsilon()) * duals.At_y.norm())
      best.offer_dual(duals.y, duals.u);
  } else {
    best.offer_dual(duals.y, gauge.polar(duals.At_y));
  }
  resumed = std::move(duals);
  best.end_if_optimal();
}

Iterate Search::origin() {
  Iterate zero{.x = zeros_like_x(), .residual = b, .negative_gradient = zeros_like_x()};
  differentiate(zero);
  check_magnitude(run, "A'b", zero.negative_gradient);
  lambda_max_ = zero.polar;
  gain_at_origin_ = norm_lower_bound();
  if (zero.residual_norm > 0) A.check_claims(zero.gradient_norm / zero.residual_norm);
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
  A.apply(given.x, given.residual);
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

bool Search::offer(const Iterate& iterate) {
  const bool raised_bound = !gauge.analysis() && best.offer_dual(iterate.residual, iterate.polar);
  best.offer_primal(iterate.x, {iterate.residual_norm, iterate.value});
  best.end_if_optimal();
  if (run.ended()) return raised_bound;

  if (feasibility_.is_suggested_by(iterate, lambda_max_)) feasibility_.run();
  if (formulation.kind == Formulation::lambda && formulation.value == 0)
    end_if_least_squares(iterate);
  return raised_bound;
}

// At lambda = 0 a bound needs A'y = 0 exactly, which rounding never gives.
void Search::end_if_least_squares(const Iterate& iterate) {
  // The judge's rule takes some products to prepare, which the first iterations are spared.
  constexpr Index early = 20;
  const bool is_near = iterate.polar <= lambda_max_ / 100 || run.iterations() >= early;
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
  if (!best.judge().proves() && progress_.has_settled(bias))
    return end_converged(estimate_within_tolerance);
  if (progress_.diverges()) return run.end(Status::stalled, "the iteration diverges");
  if (progress_.seems_infeasible()) feasibility_.run();
  if (progress_.has_stalled()) give_up();
}

void Search::finish_iteration_at(const WorkVector& x, const PrimalMeasures& measures,
                                 const WorkVector& y, double polar) {
  best.offer_dual(y, A.finite(polar));
  best.offer_primal(x, measures);
  best.end_if_optimal();
  finish_iteration();
}

void Search::end_converged(std::string_view reason) {
  if (!run.ended()) run.end(Status::converged, reason);
}

void Search::end_fitted(std::string_view reason) {
  if (run.ended()) return;
  if (best.fits(best.consult_judge().residual_norm)) return run.end(Status::converged, reason);
  feasibility_.run();
  run.end(Status::stalled, fmt::format("{}, but x does not fit within sigma", reason));
}

void Search::give_up() {
  feasibility_.run_without_waiting();
  run.end(Status::stalled, "no further progress at this precision");
}

}  // namespace sparsop::detail
