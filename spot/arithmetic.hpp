// The signs and brackets of Spot's syntax, on numbers and operators in any mixture.
#pragma once

#include <vector>

#include <sparsop/spot/value.hpp>

namespace sparsop::spot::detail {

/// The sum of all the terms, left to right. A 1 x 1 term is added to every entry of the others.
Value add(const std::vector<Value>& terms);
Value negate(const Value& value);
/// A 1 x 1 factor scales the other, whatever its size.
Value multiply(const Value& left, const Value& right);
/// value * pinv(divisor), and pinv(divisor) * value. A 1 x 1 divisor scales.
Value divide(const Value& value, const Value& divisor);
Value backslash(const Value& divisor, const Value& value);
Value pseudo_inverse(const Value& value);
Value power(const Value& base, const Value& exponent);
Value transpose(const Value& value, bool conjugate);

/// first:step:last, as a row.
Value stepped_row(double first, double step, double last);

enum class Join : char { side_by_side, stacked };
/// [a, b] or [a; b], skipping parts that are 0 x 0.
Value join(Join how, std::vector<Value> parts);

}  // namespace sparsop::spot::detail
