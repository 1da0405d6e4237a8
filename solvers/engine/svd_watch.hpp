#pragma once

#include <sparsop/solvers/objective/gauges/gauge.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// The same gauge, but a nuclear norm looks to the run between the rounds of a partial SVD, and
/// begins no full one that would pass the budget of time. It must not outlive the run.
Gauge watched_by(Run& run, const Gauge& gauge);

}  // namespace sparsop::detail
