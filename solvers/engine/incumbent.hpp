// The best x and the best y of a run. Only this decides that a run is optimal.
#pragma once

#include <optional>
#include <utility>

#include <sparsop/solvers/core/formulation.hpp>
#include <sparsop/solvers/core/run.hpp>
#include <sparsop/solvers/engine/work_gauge.hpp>

namespace sparsop::detail {

/// A point and the dual vectors that vouch for it. u is empty unless the gauge is k(Wx).
struct Witness {
  WorkVector x;
  WorkVector y;
  WorkVector u;
};

/// A Result whose scalar is not yet in its type.
struct Answer : SparseOutcome, Witness {};

/// How far A'y may be from W'u, relatively, for vectors of this precision.
inline double allowed_mismatch(const WorkVector& y) { return y.is_single() ? 1e-5 : 1e-10; }

/// Measures the vectors afresh in double precision, with two products.
std::pair<PrimalMeasures, DualMeasures> measure(Run& run, const WorkGauge& gauge,
                                                const WorkVector& b, const Witness& witness);

/// A solver offers what it finds, at no cost in products, and the best of each kind is kept, in the
/// precision of b. The two may come from different iterations: any y bounds the optimum from below.
class Incumbent {
 public:
  /// Checks b, and starts from x = 0 with no dual bound. The run, b and gauge must outlive it.
  Incumbent(Run& run, const WorkVector& b, Formulation formulation, const WorkGauge& gauge,
            double tolerance);

  /// The point is scale x, and the measures are its own.
  void offer_primal(const WorkVector& x, const PrimalMeasures& measures, double scale = 1);
  /// The same for an x in b's precision, which may be left with other entries. That saves a pass.
  void hand_over_primal(WorkVector& x, const PrimalMeasures& measures, double scale);
  /// Keeps x even if it is worse, for a method that does not minimise the objective.
  void impose_primal(const WorkVector& x, const PrimalMeasures& measures);
  /// `polar` is the gauge's polar at A'y. Returns whether y raised the bound.
  bool offer_dual(const WorkVector& y, double polar);
  /// For a gauge k(Wx), where A'y = W'u.
  void offer_dual(const WorkVector& y, const WorkVector& u);
  /// Says that the offers rest on recurrences, so that "optimal" must be measured afresh.
  void demand_confirmation() { needs_confirmation_ = true; }
  /// Ends the run as optimal if the best pair passes the test.
  void end_if_optimal();

  double norm_b() const { return norm_b_; }
  double tolerance() const { return tolerance_; }
  /// The size of the rounding error in a residual.
  double residual_noise() const { return 2 * b_.epsilon() * norm_b_; }
  /// Under sigma, whether a residual is feasible, or as nearly so as rounding lets it be.
  bool fits(double residual_norm) const { return residual_norm <= fitting_residual(); }
  double dual_bound() const { return dual_.value_or(0); }
  /// The x last offered, and the best one, against the best bound.
  Certificate latest() const { return judge(latest_); }
  Certificate certificate() const { return judge(primal_); }
  /// The least tolerance at which the best pair would be optimal.
  double error() const;
  const WorkVector& x() { return witness().x; }
  double epsilon() const { return b_.epsilon(); }
  /// Counts and reports an iteration that ended at the x last offered.
  void record_iteration(double tau = 0);

  Answer take_answer();

 private:
  Certificate judge(const PrimalMeasures& x) const {
    return formulation_.judge(x, dual_bound(), norm_b_, tolerance_);
  }
  double fitting_residual() const;
  double multiplier_at(const Certificate& point) const;
  bool improves(const PrimalMeasures& candidate) const;
  /// Notes a point's measures, and returns whether it is to be kept.
  bool accepts(const PrimalMeasures& measures, bool is_wanted);
  void keep(const WorkVector& x, double scale);
  const Witness& witness();

  Run& run_;
  const WorkVector& b_;
  Formulation formulation_;
  const WorkGauge& gauge_;
  double tolerance_;
  double norm_b_ = 0;
  /// x met the caller's own rule, and stays.
  bool is_final_ = false;
  /// Single-precision products err by about as much as the test allows, so they prove nothing.
  bool needs_confirmation_;

  Witness best_;
  /// A factor that best_.x has yet to be multiplied by.
  double primal_scale_ = 1;
  PrimalMeasures primal_;
  PrimalMeasures latest_;
  double lowest_objective_ = 0;
  std::optional<double> dual_;
  bool is_dual_measured_ = false;
  double dual_scale_ = 1;
  /// polar(A'y) / |y|
  double steepness_ = 0;
  /// For y offered in another precision.
  WorkVector rounded_y_;
};

}  // namespace sparsop::detail
