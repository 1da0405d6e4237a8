#pragma once

#include <vector>

#include <sparsop/solvers/objective/terms/work_term.hpp>

namespace sparsop::detail {

/// A vector for each term: its Kx, or its u.
using TermVectors = std::vector<WorkVector>;

/// How good a point is.
struct PointMeasures {
  double objective = unlimited;
  /// The least tolerance at which every constraint holds within its slack.
  double infeasibility = unlimited;
  /// For each term: its value, and how far Kx lies outside its domain.
  std::vector<double> values{};
  std::vector<double> distances{};
};

/// e, the sum of K'u over the terms, which a bound needs to be 0.
struct Mismatch {
  WorkVector e;
  /// The root mean square of e[j] / size[j], where size[j] is that of the parts that make up e[j].
  double share = 0;
};

/// A sum on the vectors of one run, which must outlive it.
class WorkSum {
 public:
  WorkSum(const terms::Sum& sum, SumLayout given_layout, Run& run);

  SumLayout layout;
  std::vector<WorkTerm> terms;

  std::size_t size() const { return terms.size(); }
  bool has_conjugates() const;
  /// The sum of the constraints that each term is finite.
  WorkSum domains() const;

  /// Zeros like each Kx, in the precision of x.
  TermVectors zeros(const WorkVector& x) const;
  TermVectors apply(const WorkVector& x);
  /// result = sum K'W K d, where weigh(i, v) multiplies v by the W of term i. WKd gets each W K d.
  void apply_normal(const WorkVector& d, TermVectors& WKd,
                    const std::function<void(std::size_t, WorkVector&)>& weigh, WorkVector& result);
  /// Moves x to the nearest point within the bounds on x itself.
  void project_on_bounds(WorkVector& x) const;
  PointMeasures measure(const WorkVector& x, const TermVectors& Kx);
  /// |Kx - b| for the first term that has a b, or else 0.
  double residual_norm(const TermVectors& Kx) const;
  /// Whether each term is within a constraint's slack of its least value.
  bool has_vanished(const WorkVector& x, const TermVectors& Kx, double tolerance);

  // For dual vectors, in double precision.

  Mismatch mismatch(const TermVectors& u);
  /// The largest Mismatch::share that counts as rounding.
  double allowed_mismatch() const;
  /// What a solver aims for. Its duals are in double precision, even where the data is not.
  double wanted_mismatch() const;
  /// -sum f*(u), which bounds the optimum from below if e = 0.
  double dual_value(const TermVectors& u) const;
  /// The factor of at most 1 that brings every u within the reach of its term.
  double dual_scale(const TermVectors& u) const;
  /// Multiplies u by that factor, and then projects it on its domains.
  void scale_into_domains(TermVectors& u) const;
  /// From the arrays that fit their terms. If such a one is missing, a term on x takes what it can
  /// of -e, and any other gets zeros.
  TermVectors duals_from(const std::vector<Array>& arrays);

 private:
  /// The size of term i's argument, of which its slack is a share.
  double argument_size(std::size_t i, const WorkVector& x, const WorkVector& Kx);
  void require_bounds_to_meet() const;

  WorkVector part_;
};

}  // namespace sparsop::detail
