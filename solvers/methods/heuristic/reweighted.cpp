#include <sparsop/solvers/methods/heuristic/reweighted.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

namespace sparsop::detail {
namespace {

double adaptive_epsilon(const Search& search, Vector<double> moduli) {
  const double rank =
      static_cast<double>(search.b.size()) / (4 * std::max(-std::log(search.aspect_ratio()), 0.5));
  const Index place = std::clamp<Index>(static_cast<Index>(rank), 1, moduli.size()) - 1;
  const double largest = moduli.maxCoeff();
  std::nth_element(moduli.data(), moduli.data() + place, moduli.data() + moduli.size(),
                   std::greater());
  return std::max(moduli[place], 1e-3 * largest);
}

void run_reweighted(Search& search, const ReweightedParameters& own) {
  SparseOptions problem{.sigma = search.formulation.value,
                        .stop = {.tolerance = search.best.tolerance()}};
  if (search.x0) problem.x0 = search.x0->to_array();
  WorkVector before = search.zeros_like_x();
  for (Index round = 0; round <= own.rounds; ++round) {
    const Answer answer = run_within(search.run, "spgl1", {search.b, search.A.vectors()}, problem);
    const PrimalMeasures measures{answer.residual_norm, search.gauge.value(answer.x)};
    const bool fits = search.best.fits(answer.residual_norm);
    // The first round is the plain problem, so its y is the evidence.
    if (round == 0) search.best.impose_dual(answer.y);
    if (round == 0 || (fits && !search.run.ended())) search.best.impose_primal(answer.x, measures);
    if (round == 0 && !fits) search.run.end(Status::stalled, answer.message);
    if (search.run.ended()) return;

    before -= answer.x;
    if (before.norm() <= search.best.tolerance() * answer.x.norm()) break;
    before = answer.x;
    const Vector<double> moduli = moduli_of(answer.x);
    const double offset = own.epsilon ? *own.epsilon : adaptive_epsilon(search, moduli);
    problem.gauge = WeightedOneNorm(offset / (moduli.array() + offset));
    problem.x0.reset();
  }
  search.end_fitted("the rounds of reweighting are done");
}

void declare_reweighted(ParameterTable& table, ReweightedParameters& own) {
  table.add("rounds", own.rounds, Interval::at_least(0), "weighted solves after the first");
  table.add("epsilon", own.epsilon, Interval::above(0),
            "the offset in the weights 1 / (|x| + epsilon); if unset, it follows from x");
}

}  // namespace

Method reweighted_method() {
  return make_method({"reweighted",
                      "spgl1, again and again with weights from the last answer",
                      {"sigma"},
                      Scope::heuristic},
                     declare_reweighted, run_reweighted);
}

}  // namespace sparsop::detail
