// Refusing data and starting points that a run cannot work with.
#pragma once

#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// Refuses data that does not fit the operator, is not finite, or is of an unworkable magnitude.
void check_data(const Run& run, const WorkVector& b);

/// Refuses a vector whose squares would leave the range of its type.
void check_magnitude(const Run& run, std::string_view what, const WorkVector& values);

/// Refuses a problem for which so many vectors like x, and as many like b, cannot be held.
void require_memory_for(const Run& run, int count, const WorkVector& b);

/// The caller's x0, checked, in the scalar of b.
WorkVector starting_point(const Run& run, const Array& x0, const WorkVector& b);

}  // namespace sparsop::detail
