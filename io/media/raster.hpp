// What the formats of pictures share.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/media.hpp>

namespace sparsop::io::detail {

/// Pixels of grey, or of red, green and blue; in either case alpha may follow.
struct Raster {
  Index rows = 0;
  Index cols = 0;
  int channels = 1;
  /// The sample value of white.
  double white = 255;
  /// As TIFF and Exif number them: 1 is upright, 2 to 4 are mirrored in the columns, both ways and
  /// in the rows, and 5 to 8 are the same for the transpose.
  int orientation = 1;
};

/// Refuses a picture that its header makes absurdly large, before memory is set aside for it.
void check_pixel_count(Index rows, Index cols);

/// The grey levels as displayed, from the stored sample(row, column, channel).
Contents grey_levels(const Raster& raster, const std::function<double(Index, Index, int)>& sample);

/// A byte for each pixel, row by row.
std::vector<std::uint8_t> grey_bytes(const Matrix<double>& pixels, const PictureOptions& options);

}  // namespace sparsop::io::detail
