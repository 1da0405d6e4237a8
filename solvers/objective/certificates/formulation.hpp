// The three formulations, and the one definition of "optimal".
#pragma once

#include <limits>
#include <optional>
#include <string_view>

namespace sparsop {

/// How good a pair (x, y) is.
struct Certificate {
  double objective = 0;
  /// A lower bound on the optimal objective.
  double dual_objective = 0;
  /// |objective - dual_objective| / objective, or 0 where x is exact without a dual.
  double gap = 0;
  double residual_norm = 0;
  double gauge_value = 0;
  bool feasible = false;
  /// Feasible, with the gap within the tolerance, by more than the rounding of its terms.
  bool optimal = false;
  /// y shows that any x that fits within sigma is at least 1e8 times as long as |b| / |A|.
  bool infeasible = false;
  /// No relative gap can close, as at lambda = 0, but x meets the rule for that case.
  bool converged = false;
};

namespace detail {

/// All that the test needs to know of x, with r = b - Ax.
struct PrimalMeasures {
  double residual_norm = 0;
  double gauge_value = 0;
};

/// All that it needs to know of y.
struct DualMeasures {
  /// Re <b, y>
  double dot_b = 0;
  double norm = 0;
  /// The polar of the gauge at A'y.
  double polar = 0;
};

/// The relative rounding error of a norm or an inner product.
inline constexpr double sum_rounding = 8 * std::numeric_limits<double>::epsilon();

/// What rounding in the products may have done to the terms of the test.
struct RoundingErrors {
  double residual = 0;
  double gauge = 0;
  /// The least that the bound may truly be.
  std::optional<double> lowest_bound{};
};

struct Formulation {
  enum Kind : char { sigma, tau, lambda };

  /// From the one value that is set; sigma = 0 if none is.
  static Formulation choose(std::optional<double> sigma_value, std::optional<double> tau_value,
                            std::optional<double> lambda_value);

  std::string_view name() const;
  /// The factor that brings y to polar 1 (sigma), to norm 1 (tau) or to polar <= lambda (lambda).
  double dual_scale(const DualMeasures& y) const;
  /// The lower bound that y, so scaled, proves. It may be negative.
  double dual_value(const DualMeasures& y) const;
  /// The largest residual that is feasible under sigma.
  double allowed_residual(double norm_b, double tolerance) const;
  /// The least tolerance at which this residual is feasible under sigma.
  double infeasibility(double residual_norm, double norm_b) const;
  Certificate judge(const PrimalMeasures& x, double dual, double norm_b, double tolerance,
                    const RoundingErrors& errors = {}) const;

  Kind kind = sigma;
  double value = 0;
};

/// A residual this small counts as zero.
inline double negligible_residual(double norm_b, double tolerance) {
  return tolerance * norm_b / 100;
}

}  // namespace detail
}  // namespace sparsop
