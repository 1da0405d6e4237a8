#pragma once

#include <utility>

#include <sparsop/solvers/engine/work_vector.hpp>
#include <sparsop/solvers/gauges/gauge.hpp>

namespace sparsop::detail {

/// A gauge on WorkVectors. Under an analysis operator W, all but `value` act on Wx rather than x.
class WorkGauge {
 public:
  explicit WorkGauge(Gauge gauge) : gauge_(std::move(gauge)) {}

  const Gauge& source() const { return gauge_; }
  const std::optional<Operator>& analysis() const { return gauge_.analysis(); }

  /// k(x), or k(Wx).
  double value(const WorkVector& x) const;
  double value_of_coefficients(const WorkVector& x) const;
  double polar(const WorkVector& x) const;
  void project(WorkVector& x, double radius) const;
  void prox(WorkVector& x, double step) const;
  /// x = prox(z, step). Returns k(x), which for the one-norm comes from the same pass.
  double prox_into(const WorkVector& z, double step, WorkVector& x) const;
  void clip(WorkVector& x, double radius) const;

 private:
  Gauge gauge_;
};

}  // namespace sparsop::detail
