#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/solvers/objective/certificates/problem_scales.hpp>
#include <sparsop/solvers/run/column_norms.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {

ProblemScales::ProblemScales(Run& run, const WorkVector& b, const WorkGauge& gauge)
    : run_(run), b_(b), gauge_(gauge) {
  check_data(run, b);
  norm_b_ = InDouble(b)->norm();
}

const Vector<double>& ProblemScales::column_norms() {
  if (column_norms_) return *column_norms_;
  constexpr Index probes = 8;
  if (!run_.budget.affords(probes)) throw RunEnded();
  const Vector<double> norms = estimate_column_norms(run_.A, b_.is_complex(), probes);
  return column_norms_.emplace(norms.replicate(run_.A.vectors(), 1));
}

double ProblemScales::column_scale() {
  if (column_scale_) return *column_scale_;
  WorkVector probe = zeros_in(b_.space());
  WorkVector At_g = zeros_in(run_.A.domain());
  probe.set_random(probe_seed);
  run_.A.apply_adjoint(probe, At_g);
  return column_scale_.emplace(run_.A.finite(At_g.max_norm()));
}

double ProblemScales::norm_from_below() {
  WorkVector Av = zeros_in(b_.space());
  return spectral_norm_estimate(run_.A.normal_map(Av), zeros_in(run_.A.domain()));
}

double ProblemScales::unit_polar() {
  if (unit_polar_) return *unit_polar_;
  WorkVector ones = zeros_in(run_.A.domain());
  ones.fill(1);
  const double upwards = gauge_.polar(ones);
  if (!gauge_.has_cone()) return unit_polar_.emplace(upwards);
  ones.fill(-1);
  return unit_polar_.emplace(std::max(upwards, gauge_.polar(ones)));
}

}  // namespace sparsop::detail
