#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop {

/// The lengths of an array's axes. The first index varies fastest, so an image is {rows, cols}.
using Shape = std::vector<Index>;

/// Axes of an array, counted from 0, or from the end if negative. An empty list stands for all.
using Axes = std::vector<Index>;

namespace detail {

/// As many as NumPy and HDF5 take.
inline constexpr std::size_t max_axes = 32;

/// The product of the lengths, which may be 0. Refuses a shape with no axis or too many, a negative
/// length, and too many entries.
Index entry_count(std::string_view who, const Shape& shape);

/// The number of entries. Refuses a shape with no axis, an empty axis, or too many entries.
Index checked_size(std::string_view who, const Shape& shape);

Shape without_unit_axes(Shape shape);

/// "5 x 7"
std::string shape_text(const Shape& shape);

/// The axes as numbers from 0, in the given order. Refuses one that repeats or that the shape
/// lacks.
Axes chosen_axes(std::string_view who, const Shape& shape, const Axes& axes);

/// ", axes 0, 2" for an operator's name, or nothing if the list is empty.
std::string axes_text(const Axes& axes);

/// i mod n, from 0 to n - 1 whatever the sign of i.
inline Index wrapped(Index i, Index n) {
  if (i >= 0 && i < n) return i;
  return i % n < 0 ? (i % n) + n : i % n;
}

/// An array of inner x length x outer entries, the first index varying fastest, whose middle axis
/// an operator takes from `length_in` to `length_out`.
struct Axis {
  Index inner = 1;
  Index length_in = 0;
  Index length_out = 0;
  Index outer = 1;
};

/// One axis of the shape, with its length kept. Refuses an axis that the shape does not have.
Axis axis_of(std::string_view who, const Shape& shape, Index axis);

}  // namespace detail
}  // namespace sparsop
