// The best x and the best y of a run. It puts them before the Judge when they seem good
// enough, and at the end.
#pragma once

#include <optional>
#include <utility>

#include <sparsop/solvers/objective/certificates/judge.hpp>

namespace sparsop::detail {

/// A Result whose scalar is not yet in its type.
struct Answer : SparseOutcome, Witness {
  /// As in Verdict.
  WorkVector At_y;
  /// The factor by which the judge brought y and u within the gauge's polar.
  double dual_scale = 1;
  double norm_b = 0;
};

DualMeasures measure_dual(const WorkVector& b, const WorkVector& y, double polar);

/// A solver offers what it finds, at no cost in products, and the best of each kind is kept, in the
/// precision of b. The two may come from different iterations: any y bounds the optimum from below.
/// The measures that come with an offer only steer the run. None of them reaches the result.
class Incumbent {
 public:
  /// Checks b, and starts from x = 0 with no dual bound. The run, b and gauge must outlive it.
  Incumbent(Run& run, const WorkVector& b, Formulation formulation, const WorkGauge& gauge,
            double tolerance);

  /// Offers the point scale * x, which has these measures.
  void offer_primal(const WorkVector& x, const PrimalMeasures& measures, double scale = 1);
  /// As offer_primal, but swaps x, which must be in b's precision, rather than copy it.
  void hand_over_primal(WorkVector& x, const PrimalMeasures& measures, double scale);
  /// Keeps x even if it is worse, for a method that does not minimise the objective.
  void impose_primal(const WorkVector& x, const PrimalMeasures& measures);
  /// `polar` is the gauge's polar at A'y. Returns whether y raised the bound.
  bool offer_dual(const WorkVector& y, double polar);
  /// For a gauge k(Wx), where A'y = W'u.
  void offer_dual(const WorkVector& y, const WorkVector& u);
  /// Keeps y as it is, whatever it proves of the objective.
  void impose_dual(const WorkVector& y);
  /// Without proofs: keeps y and u, for which A'y = W'u holds only nearly, to resume from.
  void note_rough_dual(const WorkVector& y, const WorkVector& u);
  /// The gap, or without proofs what it would be if the last such pair gave a bound.
  double rough_gap() const;
  /// Whether a y was offered whose bound is infinite, as if nothing fitted. It is not kept.
  bool has_seen_ray() const { return has_seen_ray_; }

  /// Consults the judge if the offers say that the best pair is optimal, and a verdict is due.
  void end_if_optimal();
  /// The verdict on the best pair. One that gives a status ends the run.
  const Verdict& consult_judge();
  /// Verdicts cost products, so after each that proves nothing the next one waits longer.
  bool is_verdict_due() const { return !run_.ended() && run_.products() >= next_verdict_; }
  Judge& judge() { return judge_; }

  double norm_b() const { return norm_b_; }
  double tolerance() const { return tolerance_; }
  /// The size of the rounding error in a residual with the precision of this vector.
  double residual_rounding(const WorkVector& like) const { return 2 * like.epsilon() * norm_b_; }
  /// Under sigma, whether a residual is feasible, or as nearly so as rounding lets it be.
  bool fits(double residual_norm) const { return residual_norm <= fitting_residual(); }
  double dual_bound() const { return dual_.value_or(0); }
  /// The x last offered, and the best one, against the best bound.
  Certificate latest() const { return estimate(latest_); }
  Certificate certificate() const { return estimate(primal_); }
  /// The least tolerance at which the best pair would be optimal.
  double error() const;
  const WorkVector& x() { return witness().x; }
  double epsilon() const { return b_.epsilon(); }
  /// Counts and reports an iteration that ended at the x last offered.
  void record_iteration(double tau = 0);

  /// The best pair with the judge's figures, and with its status if it gives one.
  Answer take_answer();

 private:
  Certificate estimate(const PrimalMeasures& x) const {
    return formulation_.judge(x, dual_bound(), norm_b_, tolerance_);
  }
  double fitting_residual() const;
  double multiplier_at(const Certificate& point) const;
  bool improves(const PrimalMeasures& candidate) const;
  /// By the caller's own rule, if there is one.
  bool is_good_enough(const PrimalMeasures& measures) const;
  /// Notes a point's measures, and calls keep() if it is wanted or meets the caller's own rule.
  template <class Keep>
  void consider(const WorkVector& x, double scale, const PrimalMeasures& measures, bool is_wanted,
                const Keep& keep);
  void copy_primal(const WorkVector& x, double scale);
  void end_if_good_enough(const PrimalMeasures& claimed);
  /// The x last offered, if the run has a callback.
  Array latest_x();
  bool keep_dual(const WorkVector& y, double polar);
  const Witness& witness();

  Run& run_;
  const WorkVector& b_;
  Formulation formulation_;
  const WorkGauge& gauge_;
  double tolerance_;
  Judge judge_;
  double norm_b_;
  /// The verdict on best_, until that changes.
  std::optional<Verdict> verdict_;
  /// The run ended with that verdict, so best_ stays.
  bool is_final_ = false;
  int refusals_ = 0;
  int near_misses_ = 0;
  /// In products.
  double next_verdict_ = 0;
  bool has_seen_ray_ = false;

  Witness best_;
  /// A factor that best_.x has yet to be multiplied by.
  double primal_scale_ = 1;
  PrimalMeasures primal_;
  PrimalMeasures latest_;
  /// For the callback, the x last offered and its factor, unless that is the best.
  WorkVector latest_x_;
  double latest_scale_ = 1;
  bool is_latest_best_ = true;
  std::optional<double> rough_bound_;
  double lowest_objective_ = 0;
  std::optional<double> dual_;
  bool is_dual_measured_ = false;
  double dual_scale_ = 1;
  /// polar(A'y) / |y|
  double polar_per_norm_ = 0;
  /// For y offered in another precision.
  WorkVector rounded_y_;
};

}  // namespace sparsop::detail
