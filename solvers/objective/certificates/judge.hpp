// The one place where a status is earned. Every sparse solve ends here, and `certify` is this.
#pragma once

#include <optional>
#include <string_view>

#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/solvers/objective/gauges/work_gauge.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// A point and the dual vectors that vouch for it. u is empty unless the gauge is k(Wx).
struct Witness {
  WorkVector x;
  WorkVector y;
  WorkVector u;
};

struct Verdict : Certificate {
  /// The rule that was met, if one was.
  std::string_view reason{};
  DualMeasures dual{};
  /// The figures pass the test of `optimal`, if perhaps by less than their rounding errors.
  bool passes_as_computed = false;
  /// k(Wx) is no larger than its own rounding error.
  bool has_vanished = false;

  std::optional<Status> status() const;
};

/// `infeasible` means that an x that fits is at least this many times as long as |b| / |A|.
inline constexpr double infeasible_length = 1e8;

/// How far A'y may be from W'u, relatively, for vectors of this precision.
inline double allowed_mismatch(double precision) {
  return precision > epsilon<double> ? 1e-5 : 1e-10;
}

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

  double norm_b() const { return norm_b_; }
  /// The lengths of A's columns, to within a small factor, from eight products.
  const Vector<double>& column_norms();

 private:
  class Examination;

  /// About the length of the longest column or more, from one product.
  double column_scale();
  /// The largest polar of a vector with entries of modulus 1.
  double unit_polar();

  Run& run_;
  const WorkVector& b_;
  Formulation formulation_;
  const WorkGauge& gauge_;
  double tolerance_;
  double precision_;
  double norm_b_ = 0;
  std::optional<double> column_scale_;
  std::optional<double> unit_polar_;
  std::optional<Vector<double>> column_norms_;
};

}  // namespace sparsop::detail
