// How both splitting methods choose their step length t, and keep their metric M safe.
#pragma once

#include <algorithm>
#include <cmath>

#include <sparsop/solvers/engine/row_metric.hpp>

namespace sparsop::detail {

/// The first t makes the dual term of the state this share of |x|. With a much larger t the first
/// thresholds erase x, and with a much smaller one they do nothing. Restarts correct t either way.
inline constexpr double first_dual_share = 0.1;

/// The factor for t, where x has moved `ratio` times as far as the dual vector. It goes half way,
/// in the logarithm, to the t at which they move equally far, as PDLP does (Applegate and others,
/// 2021).
inline double step_length_factor(double ratio) {
  // One period's ratio may be wild, as when x has stayed at 0. A tighter limit would need more
  // restarts to correct a poor first t.
  constexpr double most_factor = 4;
  return std::clamp(std::sqrt(ratio), 1 / most_factor, most_factor);
}

/// Raises M if a change dw of w shows that M is less than AA'.
inline void check_metric(RowMetric& M, const WorkVector& dw, double norm_At_dw, double norm_At_w) {
  // A'dw is a difference of two products. Below this share of them, rounding in single precision
  // could pass for an excess.
  constexpr double least_change = 1e-4;
  if (norm_At_dw > least_change * norm_At_w) M.cover(dw, norm_At_dw);
}

}  // namespace sparsop::detail
