#pragma once

#include <sparsop/operators/interface/work_vector.hpp>
#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop::detail {

/// Thrown in place of a gauge's own error, if the gauge got a vector or step that is not finite.
struct NotFinite {};

/// k(x) = sum up[i] max(x[i], 0) + down[i] max(-x[i], 0). A forbidden sign has an infinite slope.
struct Slopes {
  Vector<double> up;
  Vector<double> down;

  /// The derivative of k in entry i, on the side of `sign`.
  double along(Index i, double sign) const { return sign > 0 ? up[i] : -down[i]; }
};

/// A term weight |x[entries]| of the gauge. With a sign of 1 or -1 it has one entry, of that sign.
struct GaugeBlock {
  std::vector<Index> entries;
  double weight = 1;
  int sign = 0;
};

/// A gauge as solvers use it: on the WorkVectors of one problem. Under an analysis operator W, all
/// functions but `value` act on the coefficients Wx rather than on x.
class WorkGauge {
 public:
  /// For vectors x of this space, with the scalar of b.
  WorkGauge(Gauge gauge, const Space& domain, const WorkVector& b);

  const Gauge& source() const { return gauge_; }
  const GaugeStructure& structure() const { return gauge_.structure(); }
  const std::optional<Operator>& analysis() const { return gauge_.analysis(); }

  // What follows from the structure for k as a function of x. All are false under analysis.
  bool is_one_norm() const { return !analysis() && structure().is_one_norm(); }
  /// Whether k is the one-norm, with or without weights and signs.
  bool has_slopes() const;
  /// Whether k is a sum of norms without signs, or has slopes on real vectors.
  bool has_blocks() const;
  /// Whether k is infinite outside a cone.
  bool has_cone() const { return has_cone_; }

  /// Whether projecting on the cone, if there is one, is known to act on each entry alone.
  bool has_separable_cone() const { return !has_cone_ || structure().finite; }
  /// The slopes of a real problem.
  Slopes slopes() const;
  std::vector<GaugeBlock> blocks() const;
  /// If some weights are 0: 0 for each entry that has such a weight, and 1 for the others.
  std::optional<Vector<double>> penalised_entries() const;

  /// k(x), or k(Wx).
  double value(const WorkVector& x) const;
  double value_of_coefficients(const WorkVector& x) const;
  double polar(const WorkVector& x) const;
  void project(WorkVector& x, double radius) const;
  void prox(WorkVector& x, double step) const;
  /// x = prox(z, step). Returns k(x), which for the one-norm comes from the same pass.
  double prox_into(const WorkVector& z, double step, WorkVector& x) const;
  void clip(WorkVector& x, double radius) const;

  /// This function and the next do nothing where there is no cone.
  void project_on_cone(WorkVector& x) const;
  /// Changes `move` to P(x + move) - x, where P projects on the cone.
  void confine(const WorkVector& x, WorkVector& move) const;

 private:
  /// The stated blocks, checked against the size of x.
  const GaugeBlocks& fitting_blocks() const;

  Gauge gauge_;
  /// The entries that this rank holds of x, or of Wx.
  Index size_;
  bool is_complex_;
  bool has_cone_ = false;
};

}  // namespace sparsop::detail
