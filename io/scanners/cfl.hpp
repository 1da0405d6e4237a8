// BART's pair of files: NAME.hdr is text that gives the shape, and NAME.cfl holds the entries, as
// complex numbers in single precision whose first index varies fastest.
#pragma once

#include <string>
#include <string_view>

#include <sparsop/base/shape.hpp>

namespace sparsop::io::detail {

/// The lengths on the line after "# Dimensions", without the trailing ones.
Shape parse_cfl_header(std::string_view text);
std::string cfl_header(const Shape& shape);

}  // namespace sparsop::io::detail
