#include <sparsop/solvers/core/incumbent.hpp>

namespace sparsop::detail {

template <Scalar T>
std::pair<PrimalMeasures, DualMeasures> measure(Run& run, const Gauge& gauge, const Vector<T>& b,
                                                const Vector<T>& x, const Vector<T>& y) {
  Vector<T> residual(b.size());
  Vector<T> correlations(x.size());
  run.apply_adjoint(y, correlations);
  run.finite(run.domain().norm(correlations));
  return {{.residual_norm = run.residual(b, x, residual),
           .gauge_value = gauge.value(run.domain(), as_input(x))},
          {.dot_b = run.range().dot(b, y),
           .norm = run.range().norm(y),
           .polar = gauge.polar(run.domain(), as_input(correlations))}};
}

// Single precision aims a tenth inside the tolerance. At the default tolerance that covers the
// rounding of b, so the result also passes against data that was double before.
template <Scalar T>
Incumbent<T>::Incumbent(Run& run, const Vector<T>& b, Formulation formulation, Gauge gauge,
                        double tolerance)
    : run_(run),
      b_(b),
      formulation_(formulation),
      gauge_(std::move(gauge)),
      tolerance_(is_single<T> ? 0.9 * tolerance : tolerance) {
  run.check_data(b);
  norm_b_ = run.range().norm(b);
  x_.setZero(run.domain().size());
  y_.setZero(b.size());
  primal_ = latest_ = {.residual_norm = norm_b_, .gauge_value = 0};
}

// Feasible points come first. Among them the smaller gap wins, not the smaller objective: the
// tolerance on feasibility can let an objective fall too far below the optimum.
template <Scalar T>
bool Incumbent<T>::improves(const PrimalMeasures& candidate) const {
  const Certificate challenger = judge(candidate);
  const Certificate holder = judge(primal_);
  if (challenger.feasible != holder.feasible) return challenger.feasible;
  if (!challenger.feasible) return challenger.residual_norm < holder.residual_norm;
  return std::pair(challenger.gap, challenger.objective) < std::pair(holder.gap, holder.objective);
}

template <Scalar T>
void Incumbent<T>::offer_primal(const Vector<T>& x, double residual_norm) {
  latest_ = {.residual_norm = residual_norm,
             .gauge_value = gauge_.value(run_.domain(), as_input(x))};
  if (!improves(latest_)) return;
  primal_ = latest_;
  x_ = x;
}

template <Scalar T>
bool Incumbent<T>::offer_dual(const Vector<T>& y, double polar) {
  const DualMeasures measures{
      .dot_b = run_.range().dot(b_, y), .norm = run_.range().norm(y), .polar = polar};
  const double value = formulation_.dual_value(measures);
  if (measures.norm == 0 || (dual_ && !(value > *dual_))) return false;
  dual_ = value;
  y_ = static_cast<RealOf<T>>(formulation_.dual_scale(measures)) * y;
  return true;
}

template <Scalar T>
void Incumbent<T>::remeasure_in_double() {
  using Wide = InPrecision<T, double>;
  const auto [primal, dual] = measure<Wide>(run_, gauge_, b_.template cast<Wide>(),
                                            x_.template cast<Wide>(), y_.template cast<Wide>());
  primal_ = primal;
  dual_ = formulation_.dual_value(dual);
}

template <Scalar T>
void Incumbent<T>::end_if_optimal() {
  if (!judge(primal_).optimal) return;
  // Single-precision products err by about as much as the test allows, so they prove nothing.
  if (is_single<T> && dual_) {
    if (!run_.affords(2)) return;
    remeasure_in_double();
    if (!judge(primal_).optimal) return;
  }
  run_.end(Status::optimal, "feasible, and the gap is within the tolerance");
}

template <Scalar T>
void Incumbent<T>::record_iteration() {
  const Certificate now = latest();
  run_.record({.objective = now.objective,
               .residual_norm = now.residual_norm,
               .gauge_value = now.gauge_value,
               .gap = now.gap});
}

template <Scalar T>
Result<T> Incumbent<T>::take_result() {
  const Certificate certificate = judge(primal_);
  Result<T> result;
  result.nonzeros = run_.domain().nonzeros(x_);
  static_cast<Outcome&>(result) = run_.take_outcome(certificate.residual_norm);
  result.objective = certificate.objective;
  result.dual_objective = certificate.dual_objective;
  result.gap = certificate.gap;
  result.gauge_value = certificate.gauge_value;
  result.x = std::move(x_);
  result.y = std::move(y_);
  return result;
}

#define SPARSOP_INSTANTIATE(T)                                 \
  template class Incumbent<T>;                                 \
  template std::pair<PrimalMeasures, DualMeasures> measure<T>( \
      Run&, const Gauge&, const Vector<T>&, const Vector<T>&, const Vector<T>&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
