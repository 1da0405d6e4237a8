// The best x and the best duals of a run on a sum. It puts them before the judge when they seem
// good enough, and at the end.
#pragma once

#include <sparsop/solvers/engine/sums/dual_repair.hpp>
#include <sparsop/solvers/objective/certificates/sum_judge.hpp>

namespace sparsop::detail {

/// A SumResult whose vectors are still the solver's.
struct SumAnswer : Outcome {
  SumCertificate certificate;
  WorkVector x;
  TermVectors duals;
};

class SumIncumbent {
 public:
  /// It starts from the point nearest to 0 within the bounds on x, which is not yet measured. The
  /// run and the sum must outlive it.
  SumIncumbent(Run& run, WorkSum& sum, double tolerance);

  /// Takes the lengths of the latest duals, which tell what slack in each constraint is worth.
  void price_slack(const TermVectors& u);
  /// What the objective of a point may have gained from that slack: sum |u| distance.
  double slack_gain(const PointMeasures& point) const;

  /// Feasible points come first, and then those with the least objective, with the handicap added
  /// and their gain from slack taken back.
  void offer_primal(const WorkVector& x, const PointMeasures& measures, double handicap = 0);
  /// Keeps x even if it is worse.
  void impose_primal(const WorkVector& x, const PointMeasures& measures);
  void offer_dual(DualBound&& bound);
  /// Ends the run if the judge finds that these duals prove the constraints infeasible.
  void offer_ray(TermVectors&& ray);

  /// Consults the judge if the offers say that the best pair is optimal.
  void end_if_optimal();
  /// A verdict that gives a status ends the run.
  void consult_judge();

  double tolerance() const { return tolerance_; }
  const WorkVector& x() const { return x_; }
  const PointMeasures& measures() const { return measures_; }
  bool is_feasible() const { return measures_.infeasibility <= tolerance_; }
  double bound() const { return bound_; }
  double gap() const { return relative_gap(measures_.objective, bound_); }

  /// The best pair with the judge's figures, and with its status if it gives one. If no duals gave
  /// a bound, it has the latest.
  SumAnswer take_answer(TermVectors&& latest);

 private:
  Run& run_;
  WorkSum& sum_;
  double tolerance_;
  WorkVector x_;
  PointMeasures measures_;
  double handicap_ = 0;
  std::vector<double> prices_;
  TermVectors duals_;
  double bound_;
  /// The verdict on x_ and duals_, until they change.
  std::optional<SumVerdict> verdict_;
  /// The run ended with that verdict, so they stay.
  bool is_final_ = false;
};

}  // namespace sparsop::detail
