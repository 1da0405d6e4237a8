// What a built-in gauge is made of, for the methods that need more than its four functions.
#pragma once

#include <string>
#include <vector>

#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop::detail {

/// The norms and features, as SolverInfo names them, that a solver needs for this gauge.
std::vector<std::string> gauge_features(const Gauge& gauge);

/// Whether it is the user's, or restricts the signs of one that is.
bool is_custom(const Gauge& gauge);
bool has_signs(const Gauge& gauge);

/// Where A splits its vectors, refuses a gauge that cannot work on the parts.
void require_fit_for_split(const Gauge& gauge, const Operator& A, Index vectors);

/// k(x) = sum up[i] max(x[i], 0) + down[i] max(-x[i], 0). A forbidden sign has an infinite slope.
struct Slopes {
  Vector<double> up;
  Vector<double> down;

  /// The derivative of k in entry i, on the side of `sign`.
  double along(Index i, double sign) const { return sign > 0 ? up[i] : -down[i]; }
};

/// For the real one-norm, with or without weights and signs.
bool has_slopes(const Gauge& gauge);
Slopes slopes_of(const Gauge& gauge, Index size);

/// A term weight |x[entries]| of the gauge. With a sign of 1 or -1 it has one entry, of that sign.
struct GaugeBlock {
  std::vector<Index> entries;
  double weight = 1;
  int sign = 0;
};

/// For a gauge that has slopes, and for any sum of norms without signs.
bool has_blocks(const Gauge& gauge);
std::vector<GaugeBlock> blocks_of(const Gauge& gauge, Index size);

}  // namespace sparsop::detail
