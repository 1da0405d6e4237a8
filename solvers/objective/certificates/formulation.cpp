#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <sparsop/base/error.hpp>
#include <sparsop/solvers/objective/certificates/formulation.hpp>

namespace sparsop::detail {

Formulation Formulation::choose(std::optional<double> sigma_value, std::optional<double> tau_value,
                                std::optional<double> lambda_value) {
  const std::array given{sigma_value.has_value(), tau_value.has_value(), lambda_value.has_value()};
  require(std::ranges::count(given, true) <= 1, "give only one of sigma, tau and lambda");
  Formulation chosen{.kind = sigma, .value = sigma_value.value_or(0)};
  if (tau_value) chosen = {.kind = tau, .value = *tau_value};
  if (lambda_value) chosen = {.kind = lambda, .value = *lambda_value};
  require(std::isfinite(chosen.value) && chosen.value >= 0,
          "{} must be finite and at least 0, got {}", chosen.name(), chosen.value);
  return chosen;
}

std::string_view Formulation::name() const {
  constexpr std::array names{"sigma", "tau", "lambda"};
  return names.at(kind);
}

double Formulation::dual_scale(const DualMeasures& y) const {
  if (kind == lambda) return y.polar > value ? value / y.polar : 1;
  const double size = kind == sigma ? y.polar : y.norm;
  return size > 0 && std::isfinite(size) ? 1 / size : 1;
}

double Formulation::dual_value(const DualMeasures& y) const {
  if (y.norm == 0) return 0;
  if (kind == tau) return (y.dot_b - (value * y.polar)) / y.norm;
  if (kind == sigma) {
    const double excess = y.dot_b - (value * y.norm);
    if (y.polar > 0) return excess / y.polar;
    return excess > 0 ? std::numeric_limits<double>::infinity() : 0;  // A'y = 0: no x is feasible.
  }
  const double scale = dual_scale(y);
  return (scale * y.dot_b) - (0.5 * std::pow(scale * y.norm, 2));
}

double Formulation::allowed_residual(double norm_b, double tolerance) const {
  return value + std::max(tolerance * value, negligible_residual(norm_b, tolerance));
}

double Formulation::infeasibility(double residual_norm, double norm_b) const {
  return residual_norm <= value ? 0
                                : (residual_norm - value) / (allowed_residual(norm_b, 1) - value);
}

// A test that passes only by less than rounding would fail in someone else's arithmetic, so
// "optimal" leaves room for that, in the residual and in the gap.
Certificate Formulation::judge(const PrimalMeasures& x, double dual, double norm_b,
                               double tolerance, const RoundingErrors& errors) const {
  const auto [residual, gauge] = x;
  const double negligible = negligible_residual(norm_b, tolerance);
  const double residual_error = errors.residual + (gauge == 0 ? 0 : sum_rounding * norm_b);
  Certificate verdict{.dual_objective = dual, .residual_norm = residual, .gauge_value = gauge};
  double objective_error = 0;
  bool exact = false;
  bool clear_of_rounding = true;
  switch (kind) {
    case sigma: {
      const double allowed = allowed_residual(norm_b, tolerance);
      verdict.objective = gauge;
      objective_error = errors.gauge;
      verdict.feasible = residual <= allowed;
      // Someone else's sum for |b| may differ from ours in the last digits.
      const double within = value * (1 + sum_rounding);
      exact = gauge == 0 && residual <= within;
      clear_of_rounding = exact ? errors.gauge == 0 && residual + residual_error <= within
                                : residual + residual_error <= allowed;
      verdict.feasible = verdict.feasible || exact;
      break;
    }
    case tau:
      verdict.objective = residual;
      objective_error = errors.residual;
      verdict.dual_objective = std::max(dual, 0.0);
      verdict.feasible = gauge <= value * (1 + tolerance);
      exact = residual <= negligible;
      clear_of_rounding = gauge + errors.gauge <= value * (1 + tolerance) &&
                          (!exact || residual + residual_error <= negligible);
      break;
    case lambda:
      verdict.objective = std::isinf(gauge) ? gauge : (0.5 * residual * residual) + (value * gauge);
      objective_error = (errors.residual * (residual + errors.residual)) + (value * errors.gauge);
      verdict.feasible = true;
      exact = verdict.objective == 0;
      clear_of_rounding = !exact || norm_b == 0;
      break;
  }
  if (!exact) {
    verdict.gap = verdict.objective > 0 && std::isfinite(verdict.objective)
                      ? std::abs(verdict.objective - verdict.dual_objective) / verdict.objective
                      : std::numeric_limits<double>::infinity();
    const double bound_error = std::abs(dual - errors.lowest_bound.value_or(dual));
    const double gap_error = sum_rounding + ((objective_error + bound_error) / verdict.objective);
    clear_of_rounding = clear_of_rounding && verdict.gap + gap_error <= tolerance;
  }
  verdict.optimal = verdict.feasible && clear_of_rounding;
  return verdict;
}

}  // namespace sparsop::detail
