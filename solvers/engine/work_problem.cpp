#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/solvers/engine/work_problem.hpp>
#include <sparsop/solvers/objective/gauges/gauge_watch.hpp>

namespace sparsop::detail {

WorkProblem::WorkProblem(std::string solver, const Operator& op, const Data& data,
                         const SparseOptions& options, bool in_double)
    : run(std::move(solver), op, options.stop, options.monitor, data.vectors),
      formulation(Formulation::choose(options.sigma, options.tau, options.lambda)),
      gauge(watched_by(run, options.gauge), A.domain(), data.b),
      b(in_double ? data.b.in_double() : data.b) {}

void WorkProblem::evaluate(Iterate& iterate) {
  A.residual(b, iterate.x, iterate.residual);
  differentiate(iterate);
}

void WorkProblem::differentiate(Iterate& iterate) {
  const WorkVector& r = iterate.residual;
  WorkVector& At_r = iterate.negative_gradient;
  A.apply_adjoint(r, At_r);
  const auto [rr, gg] = reduce(local_dot(r, r), local_dot(At_r, At_r));
  iterate.residual_norm = std::sqrt(rr);
  iterate.gradient_norm = A.finite(std::sqrt(gg));
  iterate.value = gauge.value(iterate.x);
  if (!gauge.analysis()) iterate.polar = gauge.polar(At_r);
  if (iterate.residual_norm > 0)
    raise_norm_lower_bound(iterate.gradient_norm / iterate.residual_norm);
}

double WorkProblem::operator_norm() {
  WorkVector Av = zeros_like_b();
  return spectral_norm_bound(A.structure(), A.normal_map(Av), zeros_like_x());
}

}  // namespace sparsop::detail
