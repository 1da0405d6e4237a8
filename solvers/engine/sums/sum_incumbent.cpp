#include <numeric>
#include <tuple>

#include <sparsop/solvers/engine/sums/sum_incumbent.hpp>

namespace sparsop::detail {

SumIncumbent::SumIncumbent(Run& run, WorkSum& sum, double tolerance)
    : run_(run),
      sum_(sum),
      tolerance_(tolerance),
      x_(sum.layout.zeros()),
      prices_(sum.size()),
      bound_(trivial_bound(sum)) {
  sum.project_on_bounds(x_);
}

void SumIncumbent::price_slack(const TermVectors& u) {
  for (std::size_t i = 0; i < sum_.size(); ++i) {
    const WorkTerm& term = sum_.terms[i];
    if (term.traits().has_domain && !term.bounds_x()) prices_[i] = u[i].norm();
  }
}

double SumIncumbent::slack_gain(const PointMeasures& point) const {
  return std::inner_product(point.distances.begin(), point.distances.end(), prices_.begin(), 0.0);
}

// The gain counts twice, so that a point that leans on the slack is worse than one that does not.
void SumIncumbent::offer_primal(const WorkVector& x, const PointMeasures& measures,
                                double handicap) {
  const auto rank = [&](const PointMeasures& point, double added) {
    return std::tuple(std::isinf(point.objective), std::max(point.infeasibility, tolerance_),
                      point.objective + added + (2 * slack_gain(point)));
  };
  if (is_final_ || std::isnan(measures.objective + handicap) ||
      rank(measures_, handicap_) < rank(measures, handicap))
    return;
  impose_primal(x, measures);
  handicap_ = handicap;
}

void SumIncumbent::impose_primal(const WorkVector& x, const PointMeasures& measures) {
  if (is_final_) return;
  x_ = x;
  measures_ = measures;
  handicap_ = 0;
  verdict_.reset();
}

void SumIncumbent::offer_dual(DualBound&& bound) {
  if (is_final_ || !(bound.value > bound_)) return;
  bound_ = bound.value;
  duals_ = std::move(bound.u);
  verdict_.reset();
}

void SumIncumbent::offer_ray(TermVectors&& ray) {
  if (is_final_ || ray.empty()) return;
  const SumVerdict found = judge_sum(sum_, x_, ray, tolerance_);
  if (!found.infeasible) return;
  duals_ = std::move(ray);
  verdict_ = found;
  is_final_ = true;
  run_.end(Status::converged, found.reason);
}

// A bound above a feasible objective may come from a false conjugate, which the judge then names.
void SumIncumbent::end_if_optimal() {
  const double gain = slack_gain(measures_);
  const bool closes =
      std::max(gap(), relative_gap(measures_.objective + gain, bound_)) <= tolerance_;
  if (is_feasible() && (closes || bound_ > measures_.objective + gain)) consult_judge();
}

void SumIncumbent::consult_judge() {
  if (verdict_) return;
  const SumVerdict& found = verdict_.emplace(judge_sum(sum_, x_, duals_, tolerance_));
  measures_ = {found.objective, found.infeasibility, found.values, found.distances};
  bound_ = found.dual_objective;
  if (!found.status()) return;
  run_.end(Status::converged, found.reason);
  is_final_ = true;
}

SumAnswer SumIncumbent::take_answer(TermVectors&& latest) {
  try {
    const Budget::OpenReserve reserve(run_.budget);
    consult_judge();
  } catch (const RunEnded&) {  // The budget has no room even to measure x.
    verdict_.reset();
  }
  const SumCertificate unknown{.objective = unlimited,
                               .dual_objective = trivial_bound(sum_),
                               .gap = unlimited,
                               .values = std::vector(sum_.size(), unlimited),
                               .infeasibility = unlimited};
  const SumVerdict verdict = verdict_.value_or(SumVerdict{unknown, {}, {}, unlimited});
  SumAnswer answer{run_.take_outcome(verdict.residual_norm), verdict, std::move(x_),
                   std::move(duals_)};
  if (const std::optional<Status> earned = verdict.status()) {
    answer.status = *earned;
    answer.message = verdict.reason;
  }
  if (!answer.duals.empty()) return answer;
  // A proof without duals is that of u = 0.
  if (verdict.optimal) latest = sum_.zeros(WorkVector());
  for (const WorkVector& u : latest) answer.duals.push_back(u.in_double());
  return answer;
}

}  // namespace sparsop::detail
