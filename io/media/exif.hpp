#pragma once

#include <string_view>

namespace sparsop::io::detail {

/// The orientation in the Exif data of a PNG or JPEG file, numbered as in Raster. Without one it is
/// 1, which is upright.
int exif_orientation(std::string_view exif);

}  // namespace sparsop::io::detail
