#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/engine/least_squares.hpp>

namespace sparsop::detail {
namespace {

/// When a fit is worth showing to the judge. Steps are cheap, and a small slope says little of x
/// where A is ill-conditioned, so the goals lie well past the judge's own rule.
class FitGoals {
 public:
  explicit FitGoals(const Incumbent& best)
      : norm_b_(best.norm_b()),
        slope_(std::min(best.tolerance() / judges_divisor, best.tolerance() * best.tolerance())),
        residual_(negligible_residual(norm_b_, best.tolerance()) / residual_margin) {}

  bool are_met_by(const LeastSquares& fit) const {
    // Some tens of rounding units. Neither measure can be relied on to fall below that.
    constexpr double rounding_floor = 1e-14;
    return fit.slope() <= std::max(slope_, rounding_floor) ||
           fit.now().residual_norm <= std::max(residual_, rounding_floor * norm_b_);
  }

  /// After the judge has refused a fit. Returns false if more tries are of no use.
  bool tighten() {
    // So many restarts take the slope from the square of the default tolerance down to rounding.
    constexpr int most_restarts = 4;
    // Smaller reductions would spend the restarts on fits that differ little from the refused one.
    constexpr double slope_reduction = 100;
    constexpr double residual_reduction = 10;
    slope_ /= slope_reduction;
    residual_ /= residual_reduction;
    return ++restarts_ <= most_restarts;
  }

 private:
  /// The judge allows a slope of the tolerance over this.
  static constexpr double judges_divisor = 100;
  /// The fit only updates its residual, which may drift from the one that the judge computes.
  static constexpr double residual_margin = 2;

  double norm_b_;
  double slope_;
  double residual_;
  int restarts_ = 0;
};

}  // namespace

void fit_least_squares(Search& search) {
  // The steps before uneven columns are scaled, which costs products that a quick fit does not
  // need. Scaling also leads away from the shortest solution, so a wide A, which has many
  // solutions, waits far longer.
  constexpr Index tall_wait = 50;
  constexpr Index wide_wait = 1000;
  // x grows as the fit goes on. Once its rounding error is this many times the best residual, a
  // later x is not going to win.
  constexpr double hopeless_error = 10;
  const Index unscaled_steps = search.aspect_ratio() >= 1 ? tall_wait : wide_wait;
  search.start();
  if (search.run.ended()) return;

  LeastSquares fit(search, search.best);
  const Iterate& now = fit.now();
  FitGoals goals(search.best);
  while (search.proceeds()) {
    const bool is_done = !fit.step() || goals.are_met_by(fit);
    // In single precision, x may outgrow its digits long before the fit is done.
    const double rounding_error = search.b.is_single() ? fit.rounding_error() : 0;
    const bool survives_rounding =
        rounding_error <= std::max(now.residual_norm, search.residual_rounding());
    if (is_done && survives_rounding) {
      search.offer(now);
    } else {
      search.best.offer_primal(now.x, {std::hypot(now.residual_norm, rounding_error), now.value});
    }
    search.finish_iteration();
    if (search.run.ended()) return;
    if (rounding_error > hopeless_error * search.best.certificate().residual_norm)
      return search.give_up();
    if ((is_done || search.run.iterations() == unscaled_steps) && fit.equilibrate()) continue;
    if (!is_done) continue;
    if (!goals.tighten()) return search.give_up();
    fit.restart();
  }
}

}  // namespace sparsop::detail
