#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/solvers/objective/gauges/anatomy.hpp>
#include <sparsop/solvers/objective/gauges/one_norm.hpp>
#include <sparsop/solvers/objective/gauges/work_gauge.hpp>

namespace sparsop::detail {
namespace {

/// Calls work(entries), for a function of the gauge with this step or radius.
template <class X, class Work>
auto call_gauge(X& x, double step, const Work& work) {
  if (std::isnan(step)) throw NotFinite();
  return x.visit([&](auto& entries) {
    try {
      return work(entries);
    } catch (const std::exception&) {
      // The other ranks of a split vector must hear of the failure itself.
      if (!x.space().reducer() && !entries.allFinite()) throw NotFinite();
      throw;
    }
  });
}

}  // namespace

WorkGauge::WorkGauge(Gauge gauge, const Space& domain, const WorkVector& b)
    : gauge_(std::move(gauge)), is_custom_(detail::is_custom(gauge_)) {
  if (analysis()) return;
  has_cone_ = has_signs(gauge_);
  if (has_cone_ || !is_custom_) return;
  // A gauge that is infinite somewhere is so at a random vector or at its negative.
  WorkVector probe = b.zeros_in(domain);
  probe.set_random();
  const double one_way = value(probe);
  probe *= -1;
  has_cone_ = std::isinf(one_way + value(probe));
}

double WorkGauge::value(const WorkVector& x) const {
  const std::optional<Operator>& W = analysis();
  if (!W) return value_of_coefficients(x);
  WorkVector coefficients = x.zeros_in(W->range());
  multiply(*W, x, coefficients);
  return value_of_coefficients(coefficients);
}

double WorkGauge::value_of_coefficients(const WorkVector& x) const {
  return call_gauge(
      x, 0, [&](const auto& entries) { return gauge_.value(x.space(), as_input(entries)); });
}

double WorkGauge::polar(const WorkVector& x) const {
  return call_gauge(
      x, 0, [&](const auto& entries) { return gauge_.polar(x.space(), as_input(entries)); });
}

void WorkGauge::project(WorkVector& x, double radius) const {
  call_gauge(x, radius,
             [&](auto& entries) { gauge_.project(x.space(), as_output(entries), radius); });
}

void WorkGauge::prox(WorkVector& x, double step) const {
  call_gauge(x, step, [&](auto& entries) { gauge_.prox(x.space(), as_output(entries), step); });
}

double WorkGauge::prox_into(const WorkVector& z, double step, WorkVector& x) const {
  if (gauge_.get_if<OneNorm>() == nullptr) {
    x = z;
    prox(x, step);
    return value_of_coefficients(x);
  }
  return x.space().sum(x.visit([&]<class T>(Vector<T>& entries) {
    return shared_shrink(z.as<T>().data(), entries.size(), step, entries.data()).one_norm;
  }));
}

void WorkGauge::clip(WorkVector& x, double radius) const {
  call_gauge(x, radius, [&](auto& entries) { gauge_.clip(x.space(), as_output(entries), radius); });
}

void WorkGauge::project_on_cone(WorkVector& x) const {
  if (has_cone_) prox(x, 0);
}

// P(x + move) - x would lose a move that is far smaller than x.
void WorkGauge::confine(const WorkVector& x, WorkVector& move) const {
  if (!has_cone_) return;
  WorkVector target = x;
  target += move;
  WorkVector correction = target;
  project_on_cone(correction);
  correction -= target;
  move += correction;
}

}  // namespace sparsop::detail
