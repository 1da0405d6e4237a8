// The functions g behind the terms. Their arguments have been checked.
#pragma once

#include <sparsop/solvers/objective/gauges/work_gauge.hpp>
#include <sparsop/solvers/objective/terms/term_function.hpp>
#include <sparsop/solvers/objective/terms/terms.hpp>

namespace sparsop::detail {

using FunctionPointer = std::shared_ptr<const TermFunction>;
using terms::PerEntry;

FunctionPointer square_function(const PerEntry& weights);
FunctionPointer huber_function(double delta);
FunctionPointer poisson_function(const PerEntry& counts, const PerEntry& background);
FunctionPointer logistic_function(const PerEntry& labels);
FunctionPointer box_function(const PerEntry& lower, const PerEntry& upper);

/// k(z), or with a radius the constraint k(z) <= radius.
FunctionPointer gauge_function(WorkGauge k, std::optional<double> radius);
/// The lower and the upper bounds that a gauge's signs put on its argument.
std::pair<PerEntry, PerEntry> bounds_of_signs(const GaugeStructure& stated);

FunctionPointer users_function(terms::Functions functions);

}  // namespace sparsop::detail
