// Refuses a gauge that solvers cannot rely on. Every bound rests on Re <v, x> <= polar(v) k(x), and
// the fast methods on the gauge's structure. Neither is tested for a gauge that states `tested`.
#pragma once

#include <string_view>

#include <sparsop/solvers/objective/gauges/work_gauge.hpp>

namespace sparsop::detail {

/// Tests the polar at the vector v, which is in double precision.
void check_polar(std::string_view who, const WorkGauge& gauge, const WorkVector& v);

/// Tests the polar and the structure at random vectors like x.
void check_gauge(std::string_view who, const WorkGauge& gauge, const WorkVector& x);

/// If the gauge's argument is split among ranks, refuses a gauge that cannot work on the parts.
void require_separable_over_ranks(const Gauge& gauge, const Space& space, Index vectors);

/// Where A splits its vectors among ranks, refuses a gauge that cannot work on the parts.
void require_fit_for_split(const Gauge& gauge, const Operator& A, Index vectors);

}  // namespace sparsop::detail
