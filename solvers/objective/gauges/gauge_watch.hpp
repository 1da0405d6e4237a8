#pragma once

#include <sparsop/solvers/objective/gauges/gauge.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// A copy of the gauge that must not outlive the run. If the gauge takes a GaugeWatch, the copy
/// stops when the run is interrupted, and begins no step that would pass the budget of time.
Gauge watched_by(Run& run, const Gauge& gauge);

}  // namespace sparsop::detail
