// The one place where a status is earned. Every sparse solve ends here, and `certify` is this.
#pragma once

#include <optional>
#include <string_view>

#include <sparsop/solvers/objective/certificates/measurement.hpp>

namespace sparsop::detail {

std::optional<Status> earned_status(bool is_optimal, bool is_infeasible, bool has_converged);

/// The rule of `converged` without a proof, in words.
inline constexpr std::string_view estimate_within_tolerance =
    "the estimated error in the objective is within the tolerance";

struct Verdict : Certificate {
  /// The rule that was met, if one was.
  std::string_view reason{};
  DualMeasures dual{};
  /// The figures pass the test of `optimal`, if perhaps by less than their rounding errors.
  bool passes_as_computed = false;
  /// k(Wx) is no larger than its own rounding error.
  bool has_vanished = false;

  /// A'y in double precision, if the judge was asked to keep it.
  WorkVector At_y{};

  std::optional<Status> status() const { return earned_status(optimal, infeasible, converged); }
};

/// `infeasible` means that an x that fits is at least this many times as long as |b| / |A|.
inline constexpr double infeasible_length = 1e8;

/// It sees only the vectors, and takes its own products with them, in double precision. It reads
/// nothing that a solver has summed and nothing that the operator claims.
class Judge {
 public:
  /// The products that any verdict takes, for each measurement vector. Proofs take some more.
  static constexpr Index products = 2;

  /// Checks b. `precision` is the epsilon of the type that holds the witness. The run, b and the
  /// gauge must outlive it.
  Judge(Run& run, const WorkVector& b, Formulation formulation, const WorkGauge& gauge,
        double tolerance, double precision);

  /// A proof whose further products would pass the budget is not given.
  Verdict examine(const Witness& witness);

  // The rules for `converged`, on a solver's own figures. They tell when to ask for a verdict.

  /// Whether x solves the least-squares problem, where gradient = A'r.
  bool is_stationary(const WorkVector& x, const WorkVector& gradient, double residual_norm,
                     double rounding_error = 0);
  /// Whether a point with Wx = 0 and this residual needs no bound, since its objective is 0.
  bool leaves_no_objective(double residual_norm, double rounding_error = 0) const;

  /// From here on it proves no x optimal, and a gap within the tolerance gives `converged`.
  void forgo_proofs() { proves_ = false; }
  bool proves() const { return proves_; }
  void keep_At_y() { keeps_At_y_ = true; }

  double norm_b() const { return scales_.norm_b(); }
  const Vector<double>& column_norms() { return scales_.column_norms(); }

 private:
  class Examination;

  Run& run_;
  const WorkVector& b_;
  Formulation formulation_;
  const WorkGauge& gauge_;
  double tolerance_;
  double precision_;
  ProblemScales scales_;
  bool proves_ = true;
  bool keeps_At_y_ = false;
};

}  // namespace sparsop::detail
