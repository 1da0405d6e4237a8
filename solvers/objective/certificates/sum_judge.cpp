#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/objective/certificates/judge.hpp>
#include <sparsop/solvers/objective/certificates/sum_judge.hpp>

namespace sparsop {
namespace detail {
namespace {

/// The rules by which one x and its duals earn a status.
class SumExamination {
 public:
  SumExamination(WorkSum& sum, const WorkVector& x, const TermVectors& u, double tolerance)
      : sum_(sum), x_(x), u_(u), tolerance_(tolerance), Kx_(sum.apply(*x_)) {
    PointMeasures point = sum.measure(*x_, Kx_);
    verdict_.objective = point.objective;
    verdict_.values = std::move(point.values);
    verdict_.distances = std::move(point.distances);
    verdict_.infeasibility = is_within_bounds(x) ? point.infeasibility : unlimited;
    verdict_.feasible = verdict_.infeasibility <= tolerance && point.objective < unlimited;
    verdict_.residual_norm = sum.residual_norm(Kx_);
    verdict_.dual_objective = trivial_bound(sum);
    if (!u.empty()) measure_duals();
    verdict_.gap = relative_gap(verdict_.objective, verdict_.dual_objective);
  }

  const SumVerdict& verdict() const { return verdict_; }

  void decide() {
    if (is_optimal()) {
      verdict_.optimal = true;
      verdict_.reason = "feasible, and the gap is within the tolerance";
    } else if (is_infeasible()) {
      verdict_.infeasible = true;
      verdict_.reason = "the duals show that no x within reach meets the constraints";
    } else if (verdict_.feasible && sum_.has_vanished(*x_, Kx_, tolerance_)) {
      verdict_.converged = true;
      verdict_.reason = vanished_terms;
    }
  }

 private:
  /// In the precision of x, which may have no number between two equal bounds.
  bool is_within_bounds(const WorkVector& x) const {
    WorkVector outside = x;
    sum_.project_on_bounds(outside);
    outside -= x;
    return outside.nonzeros() == 0;
  }

  static bool admits(const WorkSum& sum, const TermVectors& u) {
    for (std::size_t i = 0; i < sum.size(); ++i) {
      if (!sum.terms[i].admits(u[i])) return false;
    }
    return true;
  }

  /// The sum of the sizes of the numbers that add up to -sum f*(u).
  static double size_of_bound(const WorkSum& sum, const TermVectors& u) {
    double size = 0;
    for (std::size_t i = 0; i < sum.size(); ++i)
      size += std::abs(sum.terms[i].conjugate(u[i])) + (sum.terms[i].norm_b() * u[i].norm());
    return size;
  }

  void measure_duals() {
    const Mismatch mismatch = sum_.mismatch(u_);
    verdict_.mismatch = mismatch.share;
    if (!sum_.has_conjugates() || !(mismatch.share <= sum_.allowed_mismatch()) || !admits(sum_, u_))
      return;
    for (std::size_t i = 0; i < sum_.size(); ++i) sum_.terms[i].check_conjugate(Kx_[i], u_[i]);
    const double bound = sum_.dual_value(u_) - (mismatch.e.norm() * x_->norm());
    if (!(bound > verdict_.dual_objective)) return;
    verdict_.dual_objective = bound;
    // The last part is for a u just outside its domain, which a multiple of u would mend.
    bound_error_ = (sum_rounding * size_of_bound(sum_, u_)) +
                   (domain_rounding * epsilon<double> * std::abs(bound));
  }

  // The figures are taken again with each Kx moved by a generous sample of its rounding error.
  bool is_optimal() {
    if (!verdict_.feasible || !(verdict_.gap <= tolerance_)) return false;
    double error = bound_error_ + (sum_rounding * std::abs(verdict_.objective));
    TermVectors moved = Kx_;
    for (std::size_t i = 0; i < sum_.size() && x_->nonzeros() > 0; ++i) {
      WorkTerm& term = sum_.terms[i];
      if (term.is_on_x()) continue;
      const auto effect = [&](WorkVector& rounding) {
        moved[i] += rounding;
        const double along_u = u_.empty() ? 0 : u_[i].norm() * rounding.norm();
        return std::abs(term.value(moved[i]) - verdict_.values[i]) + along_u;
      };
      error += measure_rounding([&](auto& in, auto& out) { term.apply(in, out); }, *x_, Kx_[i],
                                effect, 1);
    }
    const double distance = std::abs(verdict_.objective - verdict_.dual_objective);
    return distance + error <= tolerance_ * std::abs(verdict_.objective) &&
           sum_.measure(*x_, moved).infeasibility <= tolerance_;
  }

  // With each term replaced by the constraint that it is finite, the inequality says that any x
  // that meets them all has -sum f*(u) <= |e| |x|.
  bool is_infeasible() const {
    if (verdict_.infeasibility <= tolerance_ || u_.empty()) return false;
    const WorkSum constraints = sum_.domains();
    if (!admits(constraints, u_)) return false;
    const double excess = constraints.dual_value(u_) / size_of_bound(constraints, u_);
    return excess >= infeasible_length * (verdict_.mismatch + sum_rounding);
  }

  WorkSum& sum_;
  InDouble x_;
  const TermVectors& u_;
  double tolerance_;
  TermVectors Kx_;
  SumVerdict verdict_;
  double bound_error_ = 0;
};

SumCertificate certify_sum(const terms::Sum& problem, const Array& x,
                           const std::vector<Array>& duals, double tolerance) {
  require(duals.size() == problem.size(), "certify: there are {} terms but {} dual vectors",
          problem.size(), duals.size());
  require_finite("certify: x", x);
  SumLayout layout = layout_of(problem, &x).able_to_hold(x);
  layout.is_single = layout.is_single || x.is_single();
  Run run("certify", map_of(problem.summands().front(), layout), {.tolerance = tolerance}, {});
  WorkSum sum(problem, layout, run);
  layout.is_single = x.is_single();
  const WorkVector point = vector_from(x, layout.zeros());
  const TermVectors like = sum.zeros(WorkVector());
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const std::string& name = sum.terms[i].name();
    require(duals[i].size() == like[i].size(), "certify: {} needs a dual of {} entries, got {}",
            name, like[i].size(), duals[i].size());
    require(like[i].is_complex() || !duals[i].is_complex(),
            "certify: {} is real, but its dual is complex", name);
    sum.terms[i].check_parts();
  }
  return static_cast<SumCertificate>(judge_sum(sum, point, sum.duals_from(duals), tolerance));
}

}  // namespace

std::optional<Status> SumVerdict::status() const {
  return earned_status(optimal, infeasible, converged);
}

double relative_gap(double objective, double bound) {
  if (!std::isfinite(objective)) return unlimited;
  return objective == bound ? 0 : std::abs((objective - bound) / objective);
}

double trivial_bound(const WorkSum& sum) {
  if (!sum.has_conjugates()) return -unlimited;
  double bound = 0;
  for (const WorkTerm& term : sum.terms) {
    if (term.traits().is_users) bound -= term.conjugate(term.zeros(WorkVector()));
  }
  return bound;
}

SumVerdict judge_sum(WorkSum& sum, const WorkVector& x, const TermVectors& duals,
                     double tolerance) {
  SumExamination examination(sum, x, duals, tolerance);
  try {
    examination.decide();
  } catch (const RunEnded&) {
    return examination.verdict();
  }
  return examination.verdict();
}

}  // namespace detail

SumCertificate certify(const terms::Sum& problem, const Array& x, const std::vector<Array>& duals,
                       double tolerance) {
  return detail::together(detail::ranks_of(problem),
                          [&] { return detail::certify_sum(problem, x, duals, tolerance); });
}

}  // namespace sparsop
