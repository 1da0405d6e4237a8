#include <sparsop/solvers/engine/feasibility.hpp>
#include <sparsop/solvers/engine/least_squares.hpp>

namespace sparsop::detail {

bool FeasibilityTest::is_suggested_by(const Iterate& iterate, double lambda_max) const {
  if (problem_.formulation.kind != Formulation::sigma || best_.latest().feasible) return false;
  // Where the negative gradient leads out of the gauge's cone, the bound is absurdly far above
  // k(x).
  const bool has_left_origin = iterate.value * lambda_max > 1e-9 * best_.norm_b() * best_.norm_b();
  const bool is_absurd = has_left_origin && best_.dual_bound() > 1e6 * iterate.value;
  return is_absurd || best_.has_seen_ray() || is_gradient_lost_in_rounding(iterate);
}

// A'r is no more than its rounding error while r is not small, as at a least-squares solution.
bool FeasibilityTest::is_gradient_lost_in_rounding(const Iterate& iterate) const {
  const double epsilon = problem_.b.epsilon();
  const double norm = problem_.norm_lower_bound();
  if (iterate.gradient_norm > norm * std::sqrt(epsilon) * iterate.residual_norm) return false;
  return iterate.gradient_norm <=
         norm * 16 * epsilon * (best_.norm_b() + (norm * iterate.x.norm()));
}

void FeasibilityTest::run() {
  constexpr Index fewest_steps = 1000;
  const Index iterations = problem_.run.iterations();
  if (problem_.formulation.kind != Formulation::sigma || best_.certificate().feasible) return;
  if (problem_.run.ended() || is_settled_ || iterations < next_test_) return;
  const Index steps = std::max(iterations, fewest_steps);
  is_settled_ = settle(steps);
  next_test_ = iterations + (2 * steps);
}

void FeasibilityTest::run_without_waiting() {
  next_test_ = 0;
  run();
}

bool FeasibilityTest::settle(Index most_steps) {
  // The columns are scaled to one length after this many steps, or else before the conclusion.
  constexpr Index plain_steps = 50;
  // A slope below this is rounding error.
  constexpr double least_slope = 1e-14;
  const Formulation& goal = problem_.formulation;
  const double allowed = std::max(goal.allowed_residual(best_.norm_b(), best_.tolerance()),
                                  goal.value + (100 * epsilon<double> * best_.norm_b()));
  LeastSquares fit(problem_, best_);
  // The slope at which r, as y, is a proof.
  const auto needed = [&] {
    return (fit.now().residual_norm - allowed) / (infeasible_length * best_.norm_b());
  };
  for (Index step = 1; step <= most_steps && fit.now().residual_norm > allowed; ++step) {
    const bool is_done = fit.slope() <= std::max(needed() / 100, least_slope) || !fit.step();
    const bool is_rescaled = (is_done || step == plain_steps) && fit.equilibrate();
    if (is_done && !is_rescaled) break;
  }
  if (fit.now().residual_norm <= allowed) return true;
  if (fit.slope() > std::max(needed(), least_slope)) return false;

  // A very long x loses its fit when it is rounded.
  if (fit.rounding_error() < fit.now().residual_norm / 10)
    best_.impose_primal(fit.now().x, {fit.now().residual_norm, fit.now().value});
  WorkVector y = fit.now().residual;
  y *= 1 / y.norm();
  best_.impose_dual(y);
  best_.consult_judge();
  problem_.run.end(Status::stalled,
                   "least squares does not come within sigma, but this precision cannot prove that "
                   "no x does");
  return true;
}

}  // namespace sparsop::detail
