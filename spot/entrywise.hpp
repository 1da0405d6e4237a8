// The signs .*, ./ and .^, which work entry by entry. As in MATLAB, a side of length 1 is repeated
// to match the other's. An operator has no entries to pair, so it can only be scaled by a number.
#pragma once

#include <sparsop/spot/value.hpp>

namespace sparsop::spot::detail {

Value multiply_entries(const Value& left, const Value& right);
Value divide_entries(const Value& value, const Value& divisor);
Value power_of_entries(const Value& base, const Value& exponent);

}  // namespace sparsop::spot::detail
