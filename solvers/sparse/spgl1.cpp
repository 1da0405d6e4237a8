#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/solvers/core/incumbent.hpp>
#include <sparsop/solvers/sparse/spgl1.hpp>

namespace sparsop::detail {
namespace {

/// Iterations with neither a smaller residual nor a higher bound, after which a run has stalled.
constexpr Index patience = 500;
/// Iterations at one tau, after which its subproblem counts as slow.
constexpr Index slow_subproblem = 200;

// The Pareto curve phi(tau) = min { |r| : k(x) <= tau } is convex, with slope -polar(A'r) / |r|.
// Newton's step for phi(tau) = sigma is
//
//     tau + (phi - sigma) |r| / polar(A'r).
//
// An inexact subproblem only brackets phi, between its dual value and |r|. The step from the lower
// end lands on (<b, r> - sigma |r|) / polar(A'r), the dual bound of the sigma form, so it cannot
// pass the root. That is the step taken, once the two ends give nearly the same one. The step from
// the upper end serves where the bound improves too slowly, or no longer.
template <Scalar T>
class Spgl1 {
 public:
  Spgl1(const Operator& A, const Vector<T>& b, const Spgl1Options& options)
      : options_(options),
        formulation_(Formulation::choose(options.sigma, options.tau, std::nullopt)),
        run_("spgl1", A, options.stop, options.monitor),
        best_(run_, b, formulation_, options.gauge,
              options.stop.tolerance.value_or(default_tolerance)),
        spg_(run_, b, options.gauge, options.memory, options.line_search),
        tau_(finds_root() ? 0 : formulation_.value) {}

  Result<T> solve() {
    start();
    while (!run_.ended()) {
      if (finds_root()) update_tau();
      if (is_stuck()) run_.end(Status::stalled, "no further progress at this precision");
      if (!run_.affords_iteration(2)) break;
      ++steps_at_tau_;
      if (spg_.step(tau_)) {
        offer_iterate();
      } else {
        idle_steps_ = patience;
      }
      best_.record_iteration();
    }
    return best_.take_result();
  }

 private:
  /// Where Newton's step leads from each end of the bracket.
  struct Step {
    double lower = 0;
    double upper = 0;
  };

  bool finds_root() const { return formulation_.kind == Formulation::sigma; }
  bool is_stuck() const { return idle_steps_ >= patience; }

  void start() {
    const Vector<T> x0 = options_.x0 ? run_.starting_point<T>(*options_.x0) : Vector<T>();
    best_.end_if_optimal();
    if (!run_.affords(1)) return;
    spg_.start_from_zero();
    offer_iterate();
    if (!options_.x0 || !run_.affords(2)) return;
    const double size = options_.gauge.value(run_.domain(), as_input(x0));
    if (finds_root() && std::isfinite(size)) tau_ = size;
    restart_from(x0);
  }

  void restart_from(const Vector<T>& x) {
    spg_.start_from(x, tau_);
    lowest_residual_ = std::numeric_limits<double>::infinity();
    offer_iterate();
  }

  /// The residual of every iterate is a dual vector, and A'r is at hand.
  void offer_iterate() {
    const bool raised_bound = best_.offer_dual(spg_.residual(), spg_.polar());
    best_.offer_primal(spg_.x(), spg_.residual_norm());
    best_.end_if_optimal();

    idle_steps_ = raised_bound || spg_.residual_norm() < lowest_residual_ ? 0 : idle_steps_ + 1;
    lowest_residual_ = std::min(lowest_residual_, spg_.residual_norm());
    if (finds_root() && !best_.latest().feasible &&
        (spg_.at_least_squares() || std::isinf(best_.dual_bound()))) {
      run_.end(Status::infeasible, "the smallest residual is larger than sigma");
    }
  }

  void update_tau() {
    const double residual = spg_.residual_norm();
    const Step step{.lower = std::max(best_.dual_bound(), 0.0),
                    .upper = tau_ + ((residual - formulation_.value) * residual / spg_.polar())};
    if (tau_ <= step.lower * (1 + best_.tolerance())) may_be_past_root_ = false;
    if (may_be_past_root_) {
      retreat(step);
    } else if (is_stuck()) {
      break_out(step);
    } else {
      advance(step);
    }
  }

  bool is_known(const Step& step) const {
    return std::abs(step.upper - step.lower) <=
           options_.newton_accuracy * std::abs(step.upper - tau_);
  }

  /// Newton's step from |r|, but no further than the bound could still prove optimal.
  double provable_step(const Step& step) const {
    return std::max(step.lower, std::min(step.upper, step.lower * (1 + (best_.tolerance() / 2))));
  }

  void advance(const Step& step) {
    // The last digits of the root cost the most, so spend some tolerance where they come hard.
    const bool is_hard = steps_at_tau_ >= slow_subproblem || blur(spg_.residual_norm()) > aim();
    const double next = is_hard ? provable_step(step) : step.lower;
    const bool ready = step.upper <= next || (is_known(step) && !must_sharpen_bound(step));
    if (ready && next > tau_) set_tau(next);
  }

  /// The subproblem gives no more. Where the bound allows no step, x can still be made to fit
  /// without a proof, for as long as that pays.
  void break_out(const Step& step) {
    const double misfit = spg_.residual_norm() - formulation_.value;
    if (provable_step(step) > tau_ * (1 + (4 * epsilon<T>))) {
      set_tau(provable_step(step));
    } else if (misfit > 0 && misfit < 0.5 * misfit_at_break_out_) {
      misfit_at_break_out_ = misfit;
      set_tau(step.upper);
    }
  }

  /// The relative error that rounding puts into a bound from a residual of this size.
  double blur(double residual) const { return spg_.residual_noise() / residual; }
  /// The accuracy wanted of the bound.
  double aim() const { return std::max(best_.tolerance() / 4, std::pow(epsilon<T>, 0.75)); }

  /// Near the end of the curve r is mostly rounding error. If the step leads there, this is the
  /// last tau at which a good bound can be had.
  bool must_sharpen_bound(const Step& step) const {
    const double sigma = formulation_.value;
    const double residual = spg_.residual_norm();
    const double doubt = step.upper - step.lower;
    const double next_residual = sigma + ((residual - sigma) * doubt / (step.upper - tau_));
    return blur(next_residual) > aim() && doubt > std::max(aim(), blur(residual)) * step.lower;
  }

  void retreat(const Step& step) {
    const double zero =
        std::max(negligible_residual(best_.norm_b(), best_.tolerance()), spg_.residual_noise());
    if (is_known(step)) {
      set_tau(step.lower);
    } else if (spg_.residual_norm() <= zero || is_stuck()) {
      // Past its end the curve is flat and gives no step, so go back by more each time.
      set_tau(step.lower + ((1 - retreat_) * (tau_ - step.lower)));
      retreat_ = std::min(10 * retreat_, 1.0);
    }
  }

  void set_tau(double tau) {
    if (!std::isfinite(tau)) return;
    const bool shrinks = tau < tau_;
    tau_ = tau;
    steps_at_tau_ = idle_steps_ = 0;
    if (shrinks && run_.affords(2)) restart_from(spg_.x());
  }

  const Spgl1Options& options_;
  Formulation formulation_;
  Run run_;
  Incumbent<T> best_;
  Spg<T> spg_;

  double tau_;
  /// Tau came from a starting point, and no bound has reached it yet.
  bool may_be_past_root_ = options_.x0.has_value();
  double retreat_ = 0.01;
  double lowest_residual_ = std::numeric_limits<double>::infinity();
  double misfit_at_break_out_ = std::numeric_limits<double>::infinity();
  Index steps_at_tau_ = 0;
  Index idle_steps_ = 0;
};

}  // namespace

template <Scalar T>
Result<T> run_spgl1(const Operator& A, const Vector<T>& b, const Spgl1Options& options) {
  require(options.newton_accuracy > 0 && options.newton_accuracy < 1,
          "spgl1: newton_accuracy must lie between 0 and 1, got {}", options.newton_accuracy);
  require(options.memory >= 1 && options.memory <= patience,
          "spgl1: memory must be from 1 to {}, got {}", patience, options.memory);
  return Spgl1<T>(A, b, options).solve();
}

#define SPARSOP_INSTANTIATE(T) \
  template Result<T> run_spgl1<T>(const Operator&, const Vector<T>&, const Spgl1Options&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
