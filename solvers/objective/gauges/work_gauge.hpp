#pragma once

#include <sparsop/operators/interface/work_vector.hpp>
#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop::detail {

/// Thrown in place of a gauge's own complaint at a vector or a step that is not finite.
struct NotFinite {};

/// A gauge on WorkVectors. Under an analysis operator W, all but `value` act on Wx rather than x.
class WorkGauge {
 public:
  /// For vectors of this space, with the scalar of b.
  WorkGauge(Gauge gauge, const Space& domain, const WorkVector& b);

  const Gauge& source() const { return gauge_; }
  const std::optional<Operator>& analysis() const { return gauge_.analysis(); }
  /// Whether a part of it is the user's.
  bool is_custom() const { return is_custom_; }
  /// Whether it is infinite outside a cone of x.
  bool has_cone() const { return has_cone_; }
  /// Whether projecting on the cone, if there is one, is known to act on each entry alone.
  bool has_separable_cone() const { return !has_cone_ || !is_custom_; }

  /// k(x), or k(Wx).
  double value(const WorkVector& x) const;
  double value_of_coefficients(const WorkVector& x) const;
  double polar(const WorkVector& x) const;
  void project(WorkVector& x, double radius) const;
  void prox(WorkVector& x, double step) const;
  /// x = prox(z, step). Returns k(x), which for the one-norm comes from the same pass.
  double prox_into(const WorkVector& z, double step, WorkVector& x) const;
  void clip(WorkVector& x, double radius) const;

  /// These act on x under any gauge, and do nothing where there is no cone.
  void project_on_cone(WorkVector& x) const;
  /// Changes a move from x to the one that ends at the projection of x + move.
  void confine(const WorkVector& x, WorkVector& move) const;

 private:
  Gauge gauge_;
  bool is_custom_;
  bool has_cone_ = false;
};

}  // namespace sparsop::detail
