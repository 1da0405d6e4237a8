// The plan of `auto` for a sum of terms. Splitting under a diagonal metric takes only products.
// Where x is short, the exact metric takes over once the work done so far is about what it would
// need, and finishes ill-conditioned problems far sooner.
#include <sparsop/solvers/automatic/automatic.hpp>
#include <sparsop/solvers/automatic/phase.hpp>
#include <sparsop/solvers/methods/sums/sum_splitting.hpp>

namespace sparsop::detail {
namespace {

/// The entries of x and of every u.
double state_entries(const SumSearch& search) {
  Index entries = search.now.x.space().total();
  for (const WorkVector& u : search.now.u) entries += u.space().total();
  return static_cast<double>(entries);
}

/// Those of explicit matrices, which each product reads.
double stored_entries(const SumSearch& search) {
  double entries = 0;
  for (const WorkTerm& term : search.sum.terms)
    entries += Access::signature(term.K()).capabilities.stored_entries;
  return search.now.x.space().sum(entries);
}

// On pictures Anderson's acceleration saves few steps, and doubles their cost. So it starts only
// where its passes over the state cost little, in themselves or beside the products.
Acceleration first_acceleration(const SumSearch& search) {
  constexpr double few_entries = 2048;
  constexpr double passes = 20;
  const double state = state_entries(search);
  const bool is_cheap = state <= few_entries || passes * state <= stored_entries(search);
  return is_cheap ? Acceleration::anderson : Acceleration::relaxation;
}

/// The iterations of splitting that cost as much as the whole of dense splitting would.
double iterations_before_dense(const SumSearch& search) {
  // An iteration passes over its vectors so often, and has this fixed cost, in doubles read.
  constexpr double passes = 40;
  constexpr double fixed_cost = 4000;
  // Some tens of factorisations, at about eight operations in the time of one read.
  constexpr double factorings = 1;
  constexpr double solves = 300;
  // The steps first need some iterations to settle.
  constexpr double least_iterations = 20;
  const double n = static_cast<double>(search.now.x.size()) * (search.now.x.is_complex() ? 2 : 1);
  const double iteration =
      fixed_cost + (passes * state_entries(search)) + (2 * stored_entries(search));
  // Forming the matrix takes the products of n iterations.
  return least_iterations + n + (n * n * ((factorings * n) + solves) / iteration);
}

bool takes_uneven_steps(const WorkTerm& term) {
  return term.is_on_x() && term.traits().takes_uneven_steps;
}

/// Most terms have a prox only under an even metric, which uneven columns would make very slow.
std::optional<std::size_t> proximal_term_for_auto(SumSearch& search) {
  std::vector<WorkTerm>& terms = search.sum.terms;
  const std::optional<std::size_t> chosen = choose_proximal_term(search);
  if (!chosen || terms[*chosen].traits().is_users || takes_uneven_steps(terms[*chosen]))
    return chosen;
  const auto is_uneven = [&](WorkTerm& term) {
    return has_uneven_columns(term, search.sum.layout.domain);
  };
  if (std::ranges::none_of(terms, is_uneven)) return chosen;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (takes_uneven_steps(terms[i]) && has_prox(search, i)) return i;
  }
  return std::nullopt;
}

void run_automatic_on_sum(SumSearch& search, const AutomaticParameters& own) {
  const auto uses = [&](Phase phase) { return std::ranges::count(own.without, phase) == 0; };
  const std::optional<std::size_t> proximal = proximal_term_for_auto(search);
  std::vector<Envelope> envelopes =
      find_envelopes(search, !proximal || takes_uneven_steps(search.sum.terms[*proximal]));
  choose_first_steps(search, envelopes);
  // A denoiser's strength depends on its step, so that must stay.
  const bool can_factor =
      uses(Phase::dense_splitting) && can_hold_dense_metric(search.sum) && !search.has_denoiser;
  if (!can_factor && !uses(Phase::splitting)) refuse_without(own.without);

  // Far from the solution of a sum of norms, all moves are alike. With less of a ridge, their small
  // differences would be extrapolated far beyond it.
  constexpr double anderson_ridge = 1e-5;
  const auto iterate = [&](std::unique_ptr<SumMetric> metric, const SplittingChoices& choices,
                           Acceleration first, const auto& goes_on) {
    AccelerationPlan plan{.first = Acceleration::relaxation};
    if (!search.has_denoiser)
      plan = {first, [&] { return search.error(); }, default_relaxation, anderson_ridge};
    const std::unique_ptr<Stepper> steps = accelerate(
        search.run, sum_splitting(search, envelopes, std::move(metric), choices), std::move(plan));
    while (goes_on() && search.proceeds()) steps->step();
  };
  if (uses(Phase::splitting)) {
    const double due = can_factor ? iterations_before_dense(search) : unlimited;
    const double products = 4 * static_cast<double>(search.now.x.size());
    search.begin_phase(phase_name(Phase::splitting));
    iterate(diagonal_metric(envelopes, search.sum.layout.domain), {.proximal = proximal},
            first_acceleration(search), [&] {
              return static_cast<double>(search.run.iterations()) < due ||
                     !search.run.budget.has_room_for(2 * products, 0);
            });
  }
  if (search.run.ended()) return;
  search.begin_phase(phase_name(Phase::dense_splitting));
  iterate(dense_metric(search.sum, search.run), {}, Acceleration::anderson, [] { return true; });
}

}  // namespace

SumMethod automatic_sum_method() {
  return method_with(
      {"auto", "chooses its steps and its metric from the operators and from progress"},
      declare_automatic, run_automatic_on_sum);
}

}  // namespace sparsop::detail
