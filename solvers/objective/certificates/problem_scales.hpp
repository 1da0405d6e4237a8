#pragma once

#include <optional>

#include <sparsop/solvers/objective/gauges/work_gauge.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// The seed of the judge's random vectors, apart from those of the solvers' own estimates.
inline constexpr Index probe_seed = 1000;

/// The sizes of b, A and the gauge against which the judge weighs a figure. Those that cost
/// products are measured when first needed.
class ProblemScales {
 public:
  /// Checks b. The run, b and the gauge must outlive it.
  ProblemScales(Run& run, const WorkVector& b, const WorkGauge& gauge);

  double norm_b() const { return norm_b_; }
  /// The lengths of A's columns, to within a small factor, from eight products.
  const Vector<double>& column_norms();
  /// About the length of the longest column or more, from one product.
  double column_scale();
  /// |A| from below. Each call takes some tens of products.
  double norm_from_below();
  /// The largest polar of a vector with entries of modulus 1.
  double unit_polar();

 private:
  WorkVector zeros_in(const Space& space) const {
    return WorkVector::zeros(space, b_.is_complex());
  }

  Run& run_;
  const WorkVector& b_;
  const WorkGauge& gauge_;
  double norm_b_ = 0;
  std::optional<Vector<double>> column_norms_;
  std::optional<double> column_scale_;
  std::optional<double> unit_polar_;
};

}  // namespace sparsop::detail
