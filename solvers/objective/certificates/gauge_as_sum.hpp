// A problem of `solve` as a sum of terms. That serves the gauges whose polar proves nothing, as
// with a weight of 0, or that have none.
#pragma once

#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/solvers/objective/terms/work_sum.hpp>

namespace sparsop::detail {

/// What only a sum can pose, in words such as "zero weights", or nothing.
std::string_view need_for_sum(const Gauge& gauge, const Space& domain);

/// The misfit, whose dual is -y; the gauge, whose dual is u, unless lambda is 0; and any signs that
/// the gauge cannot keep itself.
struct GaugeAsSum {
  GaugeAsSum(const Operator& A, const WorkVector& b, Index vectors, const Formulation& formulation,
             const Gauge& gauge);

  /// k(x), at the nearest point that has its signs.
  double gauge_value(const WorkVector& x) const;
  /// Of the penalised part of u.
  double polar(WorkVector u) const;
  /// The duals that y and u stand for. An empty u is A'y.
  TermVectors duals_from(WorkSum& work, const Array& y, const Array& u) const;

  terms::Sum sum;
  SumLayout layout;
  bool has_gauge_term;
  /// Whether the gauge's dual is more than A'y.
  bool needs_u = false;

 private:
  WorkVector b_;
  Gauge gauge_;
};

}  // namespace sparsop::detail
