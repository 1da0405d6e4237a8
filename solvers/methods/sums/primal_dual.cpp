// The three published forms of sum_splitting.hpp. Each is over-relaxed, and changes its steps at
// ever longer intervals, as Goldstein and others (2015) and He, Yang and Wang (2000) allow.
#include <sparsop/solvers/methods/sums/sum_methods.hpp>
#include <sparsop/solvers/methods/sums/sum_splitting.hpp>

namespace sparsop::detail {
namespace {

struct PrimalDualParameters {
  std::optional<double> relaxation{};
  bool adaptive = true;
};

struct AdmmParameters : PrimalDualParameters {
  double inner_tolerance = 0.01;
};

void declare_primal_dual(ParameterTable& table, PrimalDualParameters& own) {
  table.add("relaxation", own.relaxation, Interval::between(0, 2),
            "the multiple of each step that is taken; 1 is the plain method");
  table.add("adaptive", own.adaptive,
            "let the steps follow the distances that x and the duals move");
}

void declare_admm(ParameterTable& table, AdmmParameters& own) {
  declare_primal_dual(table, own);
  table.add("inner_tolerance", own.inner_tolerance, Interval::between(0, 1),
            "the relative residual of conjugate gradients, where x is too long to factor for");
}

void iterate_to_end(SumSearch& search, std::unique_ptr<Splitting> map, double relaxation) {
  const std::unique_ptr<Stepper> steps = accelerate(
      search.run, std::move(map),
      {.first = Acceleration::relaxation, .relaxation = search.has_denoiser ? 1 : relaxation});
  while (search.proceeds()) steps->step();
}

void run_linearised(SumSearch& search, const PrimalDualParameters& own, bool takes_gradients,
                    double relaxation) {
  std::vector<Envelope> envelopes = find_envelopes(search, false);
  choose_first_steps(search, envelopes);
  const SplittingChoices choices{choose_proximal_term(search), takes_gradients, own.adaptive};
  auto metric = diagonal_metric(envelopes, search.sum.layout.domain);
  iterate_to_end(search, sum_splitting(search, envelopes, std::move(metric), choices), relaxation);
}

void run_chambolle_pock(SumSearch& search, const PrimalDualParameters& own) {
  run_linearised(search, own, false, own.relaxation.value_or(default_relaxation));
}

// M holds the whole Lipschitz constant of the gradient, and then any relaxation below 3/2
// converges.
void run_condat_vu(SumSearch& search, const PrimalDualParameters& own) {
  const double relaxation = own.relaxation.value_or(1.45);
  require(relaxation < 1.5, "condat_vu: the relaxation must be below 1.5, got {}", relaxation);
  run_linearised(search, own, true, relaxation);
}

void run_admm(SumSearch& search, const AdmmParameters& own) {
  // Up to here a factorisation costs fewer products than the inner iterations would.
  constexpr Index most_to_factor = 512;
  std::vector<Envelope> envelopes = find_envelopes(search, true);
  choose_first_steps(search, envelopes);
  const bool factors = can_hold_dense_metric(search.sum) && search.now.x.size() <= most_to_factor;
  auto metric = factors ? dense_metric(search.sum, search.run)
                        : iterative_metric(search.sum, own.inner_tolerance);
  iterate_to_end(search,
                 sum_splitting(search, envelopes, std::move(metric), {.adapts = own.adaptive}),
                 own.relaxation.value_or(1.6));
}

}  // namespace

SumMethod chambolle_pock_method() {
  return method_with({"chambolle_pock", "the primal-dual hybrid gradient method, for any sum"},
                     declare_primal_dual, run_chambolle_pock);
}

SumMethod condat_vu_method() {
  return method_with({"condat_vu", "primal-dual splitting with the gradients of smooth terms"},
                     declare_primal_dual, run_condat_vu);
}

SumMethod admm_method() {
  return method_with({"admm", "the alternating direction method of multipliers, for any sum"},
                     declare_admm, run_admm);
}

}  // namespace sparsop::detail
