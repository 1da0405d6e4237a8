// Numbers with more than two axes.
#pragma once

#include <functional>
#include <vector>

#include <sparsop/spot/value.hpp>

namespace sparsop::spot::detail {

bool any_volume(const std::vector<Value>& values);

/// Applies a function that works entry by entry on matrices. Each value is a volume of one shape,
/// or a single number.
Value entry_by_entry(std::vector<Value> values,
                     const std::function<Value(const std::vector<Value>&)>& function);

/// volume(i, j, k, ...), with a subscript for each axis. Last axes of length 1 are dropped.
Value part_of_volume(const Value& volume, const std::vector<Value>& subscripts);

}  // namespace sparsop::spot::detail
