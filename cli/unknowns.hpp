// How the entries of x are arranged.
#pragma once

#include <sparsop/report/layout.hpp>

#include "target.hpp"

namespace sparsop::cli {

namespace report = detail::report;

/// --shape, if it has this many entries, perhaps once the data's channels are added.
std::optional<Shape> fitting_shape(const Arguments& arguments, const Target& target, Index size);

[[noreturn]] void refuse_shape(const GaugeArguments& given, Index unknowns);

/// The shape of one x: --shape, or else the operator's input shape, or else the data's.
Shape shape_of_x(const Arguments& arguments, const Target& target);

/// The value of --norm-option KEY=VALUE.
std::optional<std::string> norm_option(const GaugeArguments& given, std::string_view key);

/// The shape with its channel axis: that of --norm-option, or else the last if the data has such
/// channels.
report::Layout layout_of(const Shape& shape, const Arguments& arguments, const Target& target);

/// --x0, if it is given.
std::optional<Array> read_start(const Arguments& arguments, const Target& target);

}  // namespace sparsop::cli
