#include <sparsop/solvers/engine/feasibility.hpp>
#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/spectral_norm.hpp>

namespace sparsop::detail {
namespace {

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
      gauge(options.gauge),
      best(run, data_.b, formulation, gauge, options.stop.tolerance.value_or(default_tolerance)),
      b(in_double ? data_.b.in_double() : data_.b),
      x0(load_start(run, b, options.x0)),
      at_last_progress_(best.certificate()) {}

Iterate Search::origin() {
  Iterate zero{.x = zeros_like_x(), .residual = b, .downhill = zeros_like_x()};
  differentiate(zero);
  zero.downhill.visit(
      [&](const auto& entries) { run.check_magnitude("A'b", run.domain(), entries); });
  first_polar_ = zero.polar;
  first_stretch_ = stretch_;
  offer(zero);
  return zero;
}

Iterate Search::start() {
  Iterate first = origin();
  if (!x0 || run.ended()) return first;
  first.x = *x0;
  if (!gauge.analysis()) gauge.prox(first.x, 0);  // Into the cone on which the gauge is finite.
  evaluate(first);
  offer(first);
  return first;
}

void Search::evaluate(Iterate& iterate) {
  run.residual(b, iterate.x, iterate.residual);
  differentiate(iterate);
}

void Search::differentiate(Iterate& iterate) {
  run.apply_adjoint(iterate.residual, iterate.downhill);
  iterate.residual_norm = iterate.residual.norm();
  iterate.downhill_norm = run.finite(iterate.downhill.norm());
  iterate.value = gauge.value(iterate.x);
  if (!gauge.analysis()) iterate.polar = gauge.polar(iterate.downhill);
  if (iterate.residual_norm > 0) note_stretch(iterate.downhill_norm / iterate.residual_norm);
}

bool Search::offer(const Iterate& iterate) {
  const bool raised_bound = !gauge.analysis() && best.offer_dual(iterate.residual, iterate.polar);
  best.offer_primal(iterate.x, {iterate.residual_norm, iterate.value});
  best.end_if_optimal();
  if (run.ended()) return raised_bound;

  if (formulation.kind == Formulation::sigma && !best.latest().feasible) {
    if (is_lost_in_rounding(iterate.downhill_norm, iterate)) end_infeasible();
    // Where the way downhill leads out of the gauge's cone, the bound is absurdly far above k(x).
    const bool has_left_origin =
        iterate.value * first_polar_ > 1e-9 * best.norm_b() * best.norm_b();
    const bool is_absurd = has_left_origin && best.dual_bound() > 1e6 * iterate.value;
    if (!run.ended() && (is_absurd || std::isinf(best.dual_bound()))) test_feasibility();
    if (std::isinf(best.dual_bound())) end_infeasible();
  }
  // At lambda = 0 a bound needs A'y = 0 exactly, which rounding never gives.
  if (formulation.kind == Formulation::lambda && formulation.value == 0 &&
      iterate.polar <= best.tolerance() / 100 * first_polar_ &&
      std::abs(dot(iterate.x, iterate.downhill)) <= best.tolerance() / 100 * b.squared_norm()) {
    run.end(Status::converged, "lambda is 0, and x solves the least-squares problem");
  }
  return raised_bound;
}

void Search::finish_iteration() {
  best.record_iteration();
  if (run.ended()) return;
  const double residual = best.latest().residual_norm;
  if (run.iterations() == 1) first_residual_ = std::max(residual, best.norm_b());
  if (residual > 1e9 * first_residual_) return run.end(Status::stalled, "the iteration diverges");
  // Where nothing is feasible, the bound grows without end.
  constexpr Index grace = 200;
  const Certificate now = best.certificate();
  if (run.iterations() >= grace && now.dual_objective > 2 * now.objective) test_feasibility();
  if (has_stalled()) give_up();
}

void Search::finish_iteration_at(const WorkVector& x, const PrimalMeasures& measures,
                                 const WorkVector& y, double polar) {
  best.offer_dual(y, run.finite(polar));
  best.offer_primal(x, measures);
  best.end_if_optimal();
  finish_iteration();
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
  const Index patience = now.gap < std::sqrt(best.epsilon()) ? 500 : 20'000;
  return run.iterations() > (2 * last_progress_) + patience;
}

void Search::end_converged(std::string_view reason) {
  best.end_if_optimal();
  if (!run.ended()) run.end(Status::converged, reason);
}

void Search::give_up() {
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

bool Search::is_lost_in_rounding(double gradient_norm, const Iterate& iterate) const {
  const double epsilon = b.epsilon();
  if (gradient_norm > stretch_ * std::sqrt(epsilon) * iterate.residual_norm) return false;
  return gradient_norm <= stretch_ * 16 * epsilon * (best.norm_b() + (stretch_ * iterate.x.norm()));
}

void Search::test_feasibility() {
  if (formulation.kind != Formulation::sigma || best.certificate().feasible) return;
  if (std::exchange(has_tested_feasibility_, true)) return;
  const double allowed = std::max(formulation.allowed_residual(best.norm_b(), best.tolerance()),
                                  formulation.value + (100 * best.residual_noise()));
  const std::optional<Iterate> fit =
      find_misfit(*this, allowed, std::max<Index>(run.iterations(), 1000));
  if (!fit) return;
  best.impose_primal(fit->x, {fit->residual_norm, fit->value});
  end_infeasible();
}

void Search::end_infeasible() {
  run.end(Status::infeasible, "the smallest residual is larger than sigma");
}

}  // namespace sparsop::detail
