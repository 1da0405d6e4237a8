#include <sparsop/solvers/engine/feasibility.hpp>
#include <sparsop/solvers/engine/least_squares.hpp>

namespace sparsop::detail {

bool settle_feasibility(Search& search, Index most_steps) {
  // The columns are looked at after this many steps, or else before the conclusion.
  constexpr Index plain_steps = 50;
  // A slope below this is rounding error.
  constexpr double level = 1e-14;
  Incumbent& best = search.best;
  const Formulation& goal = search.formulation;
  const double allowed = std::max(goal.allowed_residual(best.norm_b(), best.tolerance()),
                                  goal.value + (100 * epsilon<double> * best.norm_b()));
  LeastSquares fit(search);
  // The slope at which r, as y, is a proof.
  const auto needed = [&] {
    return (fit.now().residual_norm - allowed) / (infeasible_length * best.norm_b());
  };
  for (Index step = 1; step <= most_steps && fit.now().residual_norm > allowed; ++step) {
    const bool is_done = fit.slope() <= std::max(needed() / 100, level) || !fit.step();
    const bool is_rescaled = (is_done || step == plain_steps) && fit.equilibrate();
    if (is_done && !is_rescaled) break;
  }
  if (fit.now().residual_norm <= allowed) return true;
  if (fit.slope() > std::max(needed(), level)) return false;

  // A very long x loses its fit when it is rounded.
  if (fit.rounding_error() < fit.now().residual_norm / 10)
    best.impose_primal(fit.now().x, {fit.now().residual_norm, fit.now().value});
  WorkVector y = fit.now().residual;
  y *= 1 / y.norm();
  best.impose_dual(y);
  best.consult_judge();
  search.run.end(Status::stalled,
                 "least squares does not come within sigma, but this precision cannot prove that "
                 "no x does");
  return true;
}

}  // namespace sparsop::detail
