#include <sparsop/solvers/methods/constrained/bregman.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/penalized/continuation.hpp>
#include <sparsop/solvers/methods/penalized/shrinkage.hpp>

namespace sparsop::detail {
namespace {

/// After exact solves, the changes of the data never grow. If the changes grow, or long fail to
/// fall, the solves are too loose and can cycle, so they are tightened.
class InnerAccuracy {
 public:
  explicit InnerAccuracy(double first) : value_(first), tightest_(first / 1000) {}

  double value() const { return value_; }

  void note_change(double change) {
    constexpr int most_idle_updates = 30;
    const bool is_too_loose =
        change > 1.5 * smallest_change_ || ++idle_updates_ > most_idle_updates;
    if (is_too_loose) value_ = std::max(value_ / 2, tightest_);
    if (!is_too_loose && change >= smallest_change_) return;
    smallest_change_ = change;
    idle_updates_ = 0;
  }

 private:
  double value_;
  double tightest_;
  double smallest_change_ = std::numeric_limits<double>::infinity();
  int idle_updates_ = 0;
};

void run_bregman(Search& search, const BregmanParameters& own) {
  const double sigma = search.formulation.value;
  const bool stops_early = own.noise == BregmanNoise::discrepancy;
  Descent path(search, search.start());
  const Iterate& now = path.now();
  SpectralShrinkage shrinkage(path, stops_early ? 0 : sigma);
  // The quickest penalty is near the lambda that goes with sigma, for which this is a guess.
  const double share = std::max(0.3 * sigma / search.best.norm_b(), 0.005);
  Continuation stages(now, own.penalty.value_or(share * search.lambda_max()), {});
  shrinkage.restart(stages.penalty());

  // The subproblem's data is b + added, so its residual is the true one plus `added`.
  WorkVector added = search.zeros_like_b();
  WorkVector work = added;
  InnerAccuracy accuracy(own.inner_accuracy);
  while (search.proceeds()) {
    shrinkage.step();
    work = now.residual - added;
    const double residual_norm = work.norm();
    search.finish_iteration_at(now.x, {residual_norm, now.value}, now.residual, now.polar);

    const double excess = shrinkage.excess_share();
    if (!stages.is_last()) {
      if (stages.advance(path, excess * now.polar)) shrinkage.restart(stages.penalty());
      continue;
    }
    work = excess * now.residual - added;
    const double change = std::max(work.norm(), search.residual_rounding());
    const double gain = now.residual_norm > 0 ? now.gradient_norm / now.residual_norm : 0;
    if (shrinkage.stationarity() > accuracy.value() * gain * change) continue;
    accuracy.note_change(change);
    if (stops_early && search.best.latest().feasible && !search.run.ended()) {
      search.best.impose_primal(now.x, {residual_norm, now.value});
      search.end_fitted("the discrepancy rule is met");
    }
    added += work;
    work = search.b + added;
    path.change_data(work);
    shrinkage.restart(stages.penalty());
  }
}

void declare_bregman(ParameterTable& table, BregmanParameters& own) {
  table.add("penalty", own.penalty, Interval::above(0),
            "the lambda of the subproblems; if unset, it follows from the data");
  table.add_choice("noise", own.noise, {"constraint", "discrepancy"}, "what a positive sigma does");
  table.add("inner_accuracy", own.inner_accuracy, Interval::between(0, 1),
            "how well a subproblem is solved, relative to the next change of its data");
}

}  // namespace

Method bregman_method() {
  return make_method({"bregman", "fpc-bb, with the residual added back to the data", {"sigma"}},
                     declare_bregman, run_bregman);
}

}  // namespace sparsop::detail
