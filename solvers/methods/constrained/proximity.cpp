#include <sparsop/solvers/methods/constrained/balance.hpp>
#include <sparsop/solvers/methods/constrained/proximity.hpp>
#include <sparsop/solvers/methods/methods.hpp>

namespace sparsop::detail {
namespace {

// With the paper's v negated, so that it is a dual vector here:
//
//     x <- prox(x + beta / alpha A'(2 v - the v before), 1 / alpha)
//     v <- the part of v + b - Ax that lies beyond sigma
//
// The ratio beta / alpha stays at 0.999 / |A|^2, so beta grows with alpha. Algorithm 3 is printed
// with beta / tau, against its own text, and in that form does not converge.
void run_proximity(Search& search, const ProximityParameters& own) {
  constexpr Index most_updates = 20;
  const double sigma = search.formulation.value;
  Iterate now = search.start();
  const double curvature = std::pow(search.operator_norm(), 2);
  const double step = 0.999 / curvature;
  const double unit = std::min(search.aspect_ratio(), 1.0) * curvature / search.lambda_max();
  double threshold = 1 / own.alpha.value_or(own.alpha_scale * unit);
  WorkVector v = search.zeros_like_b();
  // A'v, now and before. The first v is 0, and the one before it is -r.
  WorkVector At_v = search.zeros_like_x();
  WorkVector At_v_before = std::move(now.negative_gradient);
  At_v_before *= -1;
  Balance balance(now.x, At_v);

  for (Index k = 1, updates = 0; search.proceeds(); ++k) {
    now.x = now.x + (2 * step) * At_v - step * At_v_before;
    search.gauge.prox(now.x, threshold);
    const double residual_norm = search.A.residual(search.b, now.x, now.residual);
    v += now.residual;
    const double length = v.norm();
    v *= length > sigma ? 1 - (sigma / length) : 0;
    std::swap(At_v, At_v_before);
    search.A.apply_adjoint(v, At_v);

    search.finish_iteration_at(now.x, {residual_norm, search.gauge.value(now.x)}, v,
                               search.gauge.polar(At_v));

    if (k % own.period != 0 || updates == own.updates.value_or(most_updates)) continue;
    // Alpha never falls again, so an update that is not called for needs a wide margin.
    const double wanted = own.updates ? 0 : balance.best_threshold(now.x, step / threshold, At_v);
    if (!(5 * wanted < threshold / own.growth)) continue;
    ++updates;
    threshold /= own.growth;
    if (!own.keep_dual) continue;
    for (WorkVector* part : {&v, &At_v, &At_v_before}) *part *= 1 / own.growth;
  }
}

void declare_proximity(ParameterTable& table, ProximityParameters& own) {
  table.add("alpha", own.alpha, Interval::above(0),
            "the inverse of the first threshold; if unset, it follows from the data");
  table.add("alpha_scale", own.alpha_scale, Interval::above(0),
            "an unset alpha, in units of (m / n) |A|^2 / polar(A'b)");
  table.add("updates", own.updates, {0, 100},
            "how often alpha grows: 0 is Algorithm 2; if unset, whenever the dual vector lags");
  table.add("growth", own.growth, Interval::between(1, 100), "the factor of each update");
  table.add("period", own.period, Interval::at_least(1), "iterations between two updates");
  table.add("keep_dual", own.keep_dual, "whether an update keeps the dual vector");
}

}  // namespace

Method proximity_method() {
  return make_method({"proximity", "the fixed-point proximity method", {"sigma"}},
                     declare_proximity, run_proximity);
}

}  // namespace sparsop::detail
