#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <sparsop/solvers/methods/pareto/root_finding.hpp>

namespace sparsop::detail {
namespace {

/// Iterations with neither a smaller residual nor a higher bound, after which a run has stalled.
constexpr Index patience = 500;
/// The wait where rounding cannot be the cause. A nonmonotone search may wander for long.
constexpr Index long_patience = 10 * patience;
/// Iterations at one tau, after which its subproblem counts as slow.
constexpr Index slow_subproblem = 200;

// The Pareto curve phi(tau) = min { |r| : k(x) <= tau } is convex, with slope -polar(A'r) / |r|.
// Newton's step for phi(tau) = sigma is
//
//     tau + (phi - sigma) |r| / polar(A'r).
//
// An inexact subproblem only brackets phi, between its dual value and |r|. The published step is
// from the upper end, once |r| has settled. It is the quickest while subproblems are easy, but can
// pass the root, which is costly to undo. The step from the lower end lands on
// (<b, r> - sigma |r|) / polar(A'r), the dual bound of the sigma form, so it cannot pass the root;
// it is taken once the two ends give nearly the same one. A run uses the first kind until a
// subproblem is slow or the root is passed, and from then on the second.
class RootFinder {
 public:
  RootFinder(Search& search, LassoMethod& lasso, const NewtonParameters& own)
      : search_(search),
        best_(search.best),
        lasso_(lasso),
        own_(own),
        tau_(finds_root() ? 0 : search.formulation.value) {}

  void solve() {
    if (search_.x0 && !search_.run.ended()) start_from(*search_.x0);
    while (!search_.run.ended()) {
      if (finds_root()) update_tau();
      if (is_stuck()) search_.give_up();
      if (!search_.proceeds()) break;
      ++steps_at_tau_;
      if (lasso_.step(tau_)) {
        offer_iterate();
      } else {
        idle_steps_ = long_patience;
      }
      best_.record_iteration(finds_root() ? tau_ : 0);
    }
  }

 private:
  /// Where Newton's step leads from each end of the bracket.
  struct Step {
    double lower = 0;
    double upper = 0;
  };

  /// A detour goes back to a smaller tau for a better bound. The run then resumes from here.
  struct Detour {
    WorkVector x;
    double tau = 0;
    Index iterations = 0;
  };

  bool finds_root() const { return search_.formulation.kind == Formulation::sigma; }
  bool is_stuck() const {
    if (idle_steps_ < patience) return false;
    return idle_steps_ >= long_patience || subproblem_gap() <= 1e6 * rounding_error(residual());
  }

  /// The subproblem's relative duality gap, 1 - <x, A'r> / (tau polar(A'r)).
  double subproblem_gap() const {
    const Iterate& now = lasso_.now();
    return 1 - (dot(now.x, now.negative_gradient) / (tau_ * now.polar));
  }

  double sigma() const { return search_.formulation.value; }
  double residual() const { return lasso_.now().residual_norm; }

  void start_from(WorkVector x) {
    search_.gauge.project_on_cone(x);
    if (finds_root()) tau_ = search_.gauge.value(x);
    restart_from(std::move(x));
  }

  void restart_from(WorkVector x) {
    search_.gauge.project(x, tau_);
    lasso_.restart_at(x);
    lowest_residual_ = std::numeric_limits<double>::infinity();
    offer_iterate();
  }

  /// The residual of every iterate is a dual vector, and A'r is at hand.
  void offer_iterate() {
    const bool raised_bound = search_.offer(lasso_.now());
    idle_steps_ = raised_bound || residual() < lowest_residual_ ? 0 : idle_steps_ + 1;
    lowest_residual_ = std::min(lowest_residual_, residual());
  }

  void update_tau() {
    const Step step{.lower = std::max(best_.dual_bound(), 0.0),
                    .upper = tau_ + ((residual() - sigma()) * residual() / lasso_.now().polar)};
    if (tau_ <= step.lower * (1 + best_.tolerance())) may_be_past_root_ = false;
    const double previous = std::exchange(previous_residual_, residual());
    if (rounding_error(residual()) < 1e-3) inverse_slope_ = residual() / lasso_.now().polar;
    if (detour_) {
      end_detour_once_accurate(*detour_);
    } else if (steps_from_residual_ &&
               (steps_at_tau_ >= slow_subproblem || residual() < 0.9 * sigma())) {
      steps_from_residual_ = false;
      if (std::exchange(may_be_past_root_, false)) set_tau(step.lower);
    } else if (steps_from_residual_ && has_settled(previous) && !is_near_end(step)) {
      set_tau(std::max(step.lower, step.upper));
      may_be_past_root_ = true;
    } else if (may_be_past_root_) {
      retreat(step);
    } else if (is_stuck()) {
      escape_stall(step);
    } else {
      advance(step);
    }
    const bool lacks_only_proof = steps_at_tau_ >= patience && best_.fits(residual());
    if (is_stuck() || is_creeping() || lacks_only_proof) begin_detour();
  }

  /// Rounding alone can set new records for ever, so now and then ask for a real fall of |r|.
  bool is_creeping() {
    if (steps_at_tau_ % (4 * patience) != 0) return false;
    const double before = std::exchange(residual_at_check_, residual());
    return steps_at_tau_ > 0 && std::abs(before - residual()) < 1e-3 * before;
  }

  /// The solver's conditioning multiplies the rounding error of a tiny residual, which can leave
  /// the bound short for good. Along the last piece of the curve r keeps its direction, so the same
  /// bound is to be had further back, where r is larger. A second try goes less far, for a short
  /// last piece.
  void begin_detour() {
    constexpr std::array margins{1e5, 1e3};
    if (detour_ || detours_ == margins.size()) return;
    const double wanted =
        std::min(margins.at(detours_) * search_.residual_rounding() / bound_accuracy(),
                 best_.norm_b() / 100);
    const double tau = best_.dual_bound() - ((wanted - sigma()) * inverse_slope_);
    const bool is_worthwhile = wanted >= 10 * residual() && tau > 0 && tau < tau_;
    if (!is_worthwhile) return;
    ++detours_;
    detour_ = {lasso_.now().x, tau_, search_.run.iterations()};
    set_tau(tau);
  }

  void end_detour_once_accurate(const Detour& from) {
    if (subproblem_gap() > bound_accuracy() / 2 && !is_stuck() &&
        steps_at_tau_ < from.iterations / 2)
      return;
    misfit_at_escape_ = std::numeric_limits<double>::infinity();
    set_tau(std::max(from.tau, best_.dual_bound()));
    if (search_.run.budget.affords(2)) restart_from(from.x);
    detour_.reset();
  }

  bool has_settled(double previous_residual) const {
    const double change =
        std::abs(previous_residual - residual()) + (residual() - lowest_residual_);
    return steps_at_tau_ >= 2 && change < own_.settling * (residual() - sigma());
  }

  /// The last steps must start from the dual bound, so that the bound can prove the answer.
  bool is_near_end(const Step& step) const {
    return step.upper - tau_ <= best_.tolerance() * tau_ ||
           rounding_error(residual()) >= bound_accuracy() / 100;
  }

  bool is_known(const Step& step) const {
    return std::abs(step.upper - step.lower) <= own_.newton_accuracy * std::abs(step.upper - tau_);
  }

  /// Newton's step from |r|, but no further than the bound could still prove optimal.
  double provable_step(const Step& step) const {
    return std::max(step.lower, std::min(step.upper, step.lower * (1 + (best_.tolerance() / 2))));
  }

  void advance(const Step& step) {
    // The last digits of the root cost the most, so spend some tolerance where they come hard.
    const bool is_hard =
        steps_at_tau_ >= slow_subproblem || rounding_error(residual()) > bound_accuracy();
    const double next = is_hard ? provable_step(step) : step.lower;
    const bool ready = step.upper <= next || (is_known(step) && !must_tighten_bound(step));
    if (ready && next > tau_) set_tau(next);
  }

  /// For a subproblem that has stalled. Where the bound allows no step, x can still be made to fit
  /// without a proof, as long as each step halves the misfit.
  void escape_stall(const Step& step) {
    const double misfit = residual() - sigma();
    if (provable_step(step) > tau_ * (1 + (4 * search_.b.epsilon()))) {
      set_tau(provable_step(step));
    } else if (misfit > 0 && misfit < 0.5 * misfit_at_escape_) {
      misfit_at_escape_ = misfit;
      set_tau(step.upper);
    }
  }

  /// The relative error that rounding puts into a bound from a residual of this size.
  double rounding_error(double size) const { return search_.residual_rounding() / size; }
  /// The accuracy wanted of the bound.
  double bound_accuracy() const {
    return std::max(best_.tolerance() / 4, std::pow(search_.b.epsilon(), 0.75));
  }

  /// Near the end of the curve r is mostly rounding error. If the step leads there, this is the
  /// last tau at which a good bound can be had.
  bool must_tighten_bound(const Step& step) const {
    const double bracket = step.upper - step.lower;
    const double next_residual = sigma() + ((residual() - sigma()) * bracket / (step.upper - tau_));
    return rounding_error(next_residual) > bound_accuracy() &&
           bracket > std::max(bound_accuracy(), rounding_error(residual())) * step.lower;
  }

  void retreat(const Step& step) {
    const double zero = std::max(negligible_residual(best_.norm_b(), best_.tolerance()),
                                 search_.residual_rounding());
    if (is_known(step)) {
      set_tau(step.lower);
    } else if (residual() <= zero || is_stuck()) {
      // Past its end the curve is flat and gives no step, so go back by more each time.
      set_tau(step.lower + ((1 - retreat_) * (tau_ - step.lower)));
      retreat_ = std::min(10 * retreat_, 1.0);
    }
  }

  void set_tau(double tau) {
    if (!std::isfinite(tau)) return;
    const bool shrinks = tau < tau_;
    steps_from_residual_ = steps_from_residual_ && !shrinks;
    tau_ = tau;
    steps_at_tau_ = idle_steps_ = 0;
    if (shrinks && search_.run.budget.affords(2)) restart_from(lasso_.now().x);
  }

  Search& search_;
  Incumbent& best_;
  LassoMethod& lasso_;
  NewtonParameters own_;

  double tau_;
  /// Newton's steps may still start from the upper end of the bracket.
  bool steps_from_residual_ = own_.settling > 0 && !search_.x0;
  /// Tau came from such a step or from a starting point, and no bound has reached it yet.
  bool may_be_past_root_ = search_.x0.has_value();
  std::optional<Detour> detour_;
  std::size_t detours_ = 0;
  /// -d tau / d |r|, where last it could be seen.
  double inverse_slope_ = 0;
  double residual_at_check_ = 0;
  double retreat_ = 0.01;
  double previous_residual_ = 0;
  double lowest_residual_ = std::numeric_limits<double>::infinity();
  double misfit_at_escape_ = std::numeric_limits<double>::infinity();
  Index steps_at_tau_ = 0;
  Index idle_steps_ = 0;
};

}  // namespace

void declare_newton(ParameterTable& table, NewtonParameters& own) {
  table.add("settling", own.settling, {0, 1},
            "the change of |r|, over |r| - sigma, that allows a step from |r|; 0 for never");
  table.add("newton_accuracy", own.newton_accuracy, Interval::between(0, 1),
            "how well a step from the dual bound must be known");
}

void find_root(Search& search, LassoMethod& lasso, const NewtonParameters& own) {
  RootFinder(search, lasso, own).solve();
}

}  // namespace sparsop::detail
