// Shapes as the command line gives them, and as files are compared with them.
#pragma once

#include <optional>
#include <string>

#include <sparsop/base/shape.hpp>

#include "arguments.hpp"

namespace sparsop::cli {

/// --shape, as in 64x48 or 32x64x48. Empty if it is not given.
Shape given_shape(const GaugeArguments& given);

/// The value of --norm-option KEY=0,2 as axes of the shape, counted from 0.
Axes parse_axes(std::string_view key, const std::string& text, const Shape& shape);

Index size_of(const Shape& shape);

/// Whether at most one axis is longer than 1.
bool is_list(const Shape& shape);

/// Whether they differ only in axes of length 1, which do not move any entry.
bool is_alike(const Shape& one, const Shape& other);

Shape with_last_axis(Shape shape, Index length);
Shape without_axis(Shape shape, Index axis);

}  // namespace sparsop::cli
