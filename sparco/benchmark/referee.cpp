#include <algorithm>
#include <cmath>

#include <sparsop/solvers/objective/certificates/certify.hpp>
#include <sparsop/sparco/benchmark/referee.hpp>

namespace sparsop::sparco::detail {

using sparsop::detail::Formulation;

Referee::Referee(const AnyProblem& problem, const BenchmarkOptions& options)
    : Supervisor(options),
      problem_(problem),
      norm_b_(problem.b.visit([](const auto& b) { return b.norm(); })) {}

bool Referee::is_complex() const {
  const std::optional<Operator>& W = problem_.gauge.analysis();
  return problem_.A.is_complex() || problem_.b.is_complex() || (W && W->is_complex());
}

Solved Referee::solve(const std::string& label, SolveOptions options) {
  supervise(label, options.stop, options.monitor);
  options.gauge = problem_.gauge;
  const auto run = [&](const auto& b) {
    const auto result = sparsop::solve(problem_.A, b, options);
    return Solved{static_cast<const SparseOutcome&>(result), result.x, result.y, result.u};
  };
  return is_complex() ? run(problem_.b.matrix<Complex>()) : run(problem_.b.matrix());
}

Reference Referee::find_reference(bool must_convert) {
  const BenchmarkOptions& given = options();
  SolveOptions posed{.sigma = given.sigma, .tau = given.tau, .lambda = given.lambda};
  if (given.misfit) posed.sigma = *given.misfit * norm_b_;
  const bool is_chosen = posed.sigma || posed.tau || posed.lambda;
  posed = problem_.posed(posed);
  const bool is_relaxed = !is_chosen && must_convert && posed.sigma == 0;
  if (is_relaxed) posed.sigma = converted_misfit * norm_b_;

  // The reference is solved more tightly, so that the error of its bound uses up little of the
  // tolerance. Under tau or lambda it is tighter still, because that solve also determines sigma.
  posed.stop.tolerance = tolerance() / (posed.sigma ? 10 : 1000);
  Solved first = solve("reference", posed);
  const double sigma = posed.sigma.value_or(first.outcome.residual_norm);
  adopt(std::move(first), sigma);
  if (posed.tau) reference_.tau = *posed.tau;
  if (must_convert && !posed.lambda && sigma > 0) match_lambda_to_sigma();
  reference_.is_relaxed = is_relaxed;
  return reference_;
}

Solved Referee::solve_penalized(double lambda, const Array& start) {
  return solve("reference", {.lambda = lambda,
                             .x0 = start,
                             .stop = {.tolerance = tolerance() / 1000},
                             .solver = "fista"});
}

// As in chapter 7 of van den Berg's thesis: lambda comes from the solve under sigma, FISTA solves
// under that lambda closely, and its residual norm becomes sigma. If the first solve was rough, the
// new sigma may be far from the wanted one. |r| is nearly proportional to lambda, so lambda is then
// rescaled.
void Referee::match_lambda_to_sigma() {
  constexpr int most_rounds = 3;
  const double wanted = reference_.sigma;
  double lambda = reference_.lambda;
  Array start = best_.x;
  for (int round = 0;
       round < most_rounds && lambda > 0 && std::isfinite(lambda) && !is_interrupted(); ++round) {
    Solved close = solve_penalized(lambda, start);
    const double sigma = close.outcome.residual_norm;
    const Certificate verdict = certificate_of(close.x, close, sigma);
    if (!verdict.optimal) {  // Sigma stays as it is, but y may prove more of it.
      if (certificate_of(close.x, close, reference_.sigma).dual_objective <= reference_.bound)
        return;
      best_.y = close.y;
      return adopt(best_, reference_.sigma);
    }
    start = close.x;
    const bool is_near = std::abs(sigma - wanted) <= 0.05 * wanted;
    if (sigma > wanted / 2 && sigma < 2 * wanted) adopt(std::move(close), sigma);
    if (is_near) return;
    lambda *= wanted / sigma;
  }
}

void Referee::adopt(Solved solved, double sigma) {
  best_ = std::move(solved);
  const SparseOutcome& outcome = best_.outcome;
  const Certificate verdict = certificate_of(best_.x, best_, sigma);
  // Lambda is |r| times the slope of the Pareto curve, and a rough x has the wrong |r|.
  const double correction = outcome.residual_norm > 0 ? sigma / outcome.residual_norm : 0;
  reference_ = {.sigma = sigma,
                .tau = outcome.gauge_value,
                .lambda = outcome.multiplier * correction,
                .bound = verdict.dual_objective,
                .is_accurate = verdict.optimal};
}

Certificate Referee::certificate_of(const Array& x, const Solved& dual, double sigma) const {
  return certify(problem_.A, problem_.b, x, dual.y,
                 {.sigma = sigma, .gauge = problem_.gauge, .tolerance = tolerance(), .u = dual.u});
}

bool Referee::passes(double residual_norm, double gauge_value) const {
  // A little inside the tolerance, since a solver's own measures may rest on recurrences.
  return Formulation{Formulation::sigma, reference_.sigma}
      .judge({residual_norm, gauge_value}, reference_.bound, norm_b_, 0.999 * tolerance())
      .optimal;
}

double Referee::error_of(double residual_norm, double gauge_value) const {
  const Formulation shared{Formulation::sigma, reference_.sigma};
  return std::max(shared.judge({residual_norm, gauge_value}, reference_.bound, norm_b_, 0).gap,
                  shared.infeasibility(residual_norm, norm_b_));
}

Certificate Referee::judge(const Solved& solved) const {
  const Certificate shared = certificate_of(solved.x, best_, reference_.sigma);
  if (shared.optimal) return shared;
  const Certificate own = certificate_of(solved.x, solved, reference_.sigma);
  return own.optimal || own.dual_objective > shared.dual_objective ? own : shared;
}

Sighting Referee::sight(const Array& x) const {
  const Certificate verdict = certificate_of(x, best_, reference_.sigma);
  return {error_of(verdict.residual_norm, verdict.gauge_value), verdict.optimal};
}

}  // namespace sparsop::sparco::detail
