#include <sparsop/operators/simd/vector_kernels.hpp>
#include <sparsop/solvers/engine/work_gauge.hpp>
#include <sparsop/solvers/gauges/one_norm.hpp>

namespace sparsop::detail {

double WorkGauge::value(const WorkVector& x) const {
  const std::optional<Operator>& W = analysis();
  if (!W) return value_of_coefficients(x);
  WorkVector coefficients = x.zeros_in(W->range());
  multiply(*W, x, coefficients);
  return value_of_coefficients(coefficients);
}

double WorkGauge::value_of_coefficients(const WorkVector& x) const {
  return x.visit([&](const auto& entries) { return gauge_.value(x.space(), as_input(entries)); });
}

double WorkGauge::polar(const WorkVector& x) const {
  return x.visit([&](const auto& entries) { return gauge_.polar(x.space(), as_input(entries)); });
}

void WorkGauge::project(WorkVector& x, double radius) const {
  x.visit([&](auto& entries) { gauge_.project(x.space(), as_output(entries), radius); });
}

void WorkGauge::prox(WorkVector& x, double step) const {
  x.visit([&](auto& entries) { gauge_.prox(x.space(), as_output(entries), step); });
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
  x.visit([&](auto& entries) { gauge_.clip(x.space(), as_output(entries), radius); });
}

}  // namespace sparsop::detail
