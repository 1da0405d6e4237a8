#include <algorithm>

#include <sparsop/sparco/benchmark/spotter.hpp>
#include <sparsop/sparco/benchmark/sum_referee.hpp>

namespace sparsop::sparco::detail {

Reference SumReferee::find_reference() {
  // It is solved more tightly, so that the error of its bound uses up little of the tolerance.
  MinimizeOptions posed{.stop = {.tolerance = tolerance() / 10}};
  supervise("reference", posed.stop, posed.monitor);
  best_ = minimize(sum_, posed);
  const SumCertificate verdict = certify(sum_, best_.x, best_.duals, tolerance());
  reference_ = {.bound = verdict.dual_objective, .is_accurate = verdict.optimal};
  return reference_;
}

SumCertificate SumReferee::judge(const SumResult& result) const {
  SumCertificate shared = certify(sum_, result.x, best_.duals, tolerance());
  if (shared.optimal) return shared;
  const SumCertificate own = certify(sum_, result.x, result.duals, tolerance());
  return own.optimal || own.dual_objective > shared.dual_objective ? own : shared;
}

BenchmarkRow SumReferee::run(const Contestant& contestant) {
  BenchmarkRow row{.solver = contestant.label()};
  Spotter spotter(reference_, tolerance(), [&](const Array& x) {
    const SumCertificate verdict = certify(sum_, x, best_.duals, tolerance());
    return Sighting{std::max(verdict.gap, verdict.infeasibility), verdict.optimal};
  });
  MinimizeOptions posed{.solver = contestant.solver, .parameters = contestant.parameters};
  spotter.attach(posed.stop, posed.monitor);
  supervise(row.solver, posed.stop, posed.monitor);
  SumResult result;
  try {
    result = minimize(sum_, posed);
  } catch (const Error& error) {
    // A refusal is a sentence about the solver: "fista takes ...". A failure reads "fista: ...".
    row.message = error.what();
    if (!row.message.starts_with(contestant.solver + ' ')) throw;
    row.status = "unsupported";
    return row;
  }

  row.formulation = "sum";
  row.milestones = spotter.settle(result, result.x);
  row.distance = distance_between(result.x, best_.x);
  const SumCertificate verdict = judge(result);
  row.certificate = {.objective = verdict.objective,
                     .dual_objective = verdict.dual_objective,
                     .gap = verdict.gap,
                     .feasible = verdict.feasible,
                     .optimal = verdict.optimal,
                     .infeasible = verdict.infeasible,
                     .converged = verdict.converged};
  SparseOutcome& outcome = row.outcome.emplace();
  outcome.objective = result.objective;
  outcome.dual_objective = result.dual_objective;
  outcome.gap = result.gap;
  outcome.nonzeros = Space(result.x.size()).nonzeros(result.x.vector<Complex>());
  outcome.shape = result.x.shape();
  static_cast<Outcome&>(outcome) = static_cast<const Outcome&>(result);
  return row;
}

}  // namespace sparsop::sparco::detail
