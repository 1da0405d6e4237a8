#include <sparsop/solvers/objective/gauges/gauge_check.hpp>

namespace sparsop::detail {

// For p = prox(v, t), v - p is t times a subgradient at p. So <v, p> = t k(p) + |p|^2, which
// exceeds polar(v) k(p) wherever a polar that is too small leaves a p at t = polar(v). The
// inequality holds for any p, so a gauge is never refused for an inexact prox.
void check_polar(std::string_view who, const WorkGauge& gauge, const WorkVector& v) {
  if (!gauge.is_custom()) return;
  // It lets through a gauge that computes in single precision.
  constexpr double allowed = 1e-6;
  const double polar = gauge.polar(v);
  require(polar >= 0, "{}: the polar of the gauge {} gave {}, which is not at least 0", who,
          gauge.source().name(), polar);
  if (std::isinf(polar)) return;
  for (const double share : {1.0, 0.5}) {
    WorkVector p = v;
    gauge.prox(p, share * polar);
    const double overlap = dot(v, p) - (1e-12 * v.norm() * p.norm());
    const double bound = polar * gauge.value_of_coefficients(p);
    require(!(overlap > (1 + allowed) * bound),
            "{}: the polar of the gauge {} is too small for its value: <v, x> is {:.7g} times "
            "polar(v) k(x), and may not exceed it",
            who, gauge.source().name(), overlap / bound);
  }
}

void check_gauge(std::string_view who, const WorkGauge& gauge, const WorkVector& x) {
  if (!gauge.is_custom()) return;
  const std::optional<Operator>& W = gauge.analysis();
  WorkVector v = x.zeros_in(W ? W->range() : x.space()).in_double();
  v.set_random();
  check_polar(who, gauge, v);
  v *= -1;
  check_polar(who, gauge, v);
}

}  // namespace sparsop::detail
