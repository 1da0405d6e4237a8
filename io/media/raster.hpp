// From the rows that a file stores to the array of a picture, for every format.
#pragma once

#include <functional>
#include <span>

#include <sparsop/io/formats.hpp>

namespace sparsop::io::detail {

enum class PixelKind : char {
  grey,
  /// Red, green and blue.
  colour,
  /// The same, looked up in a palette. The picture counts as grey if no pixel has a colour.
  palette,
  /// Measurements, none of which is dropped.
  bands,
};

struct Raster {
  Index rows = 0;
  Index cols = 0;
  PixelKind kind = PixelKind::grey;
  /// In a pixel. One more than grey or colour needs is alpha.
  int samples = 1;
  /// As in Contents.
  int bits = 8;
  /// The sample value of white.
  double white = 255;
  /// The samples are floats of up to 32 bits.
  bool is_single = false;
  /// As TIFF and Exif number them: 1 is upright, 2 to 4 are mirrored in the columns, both ways and
  /// in the rows, and 5 to 8 are the same for the transpose.
  int orientation = 1;
  /// The axes of a stack that come before the rows and columns.
  Shape pages{};
};

/// Refuses a picture that its header makes absurdly large, before memory is set aside for it.
void check_pixel_count(Index rows, Index cols, const Shape& pages = {});

/// 1 if there is no axis.
Index page_count(const Shape& pages);

/// Where a page of the file starts in the array. In files the last axis of the pages varies
/// fastest, and in arrays the first.
Index page_start(const Shape& pages, Index page);

/// Fills in the samples of a row, pixel after pixel. It is called for each row of each page in
/// turn.
using RowReader = std::function<void(Index row, std::span<double> samples)>;

/// The picture as it is displayed, in grey unless colour is wanted. Warns of what it leaves out.
Contents assemble_picture(const Raster& raster, const ReadOptions& wanted,
                          const RowReader& read_row);

}  // namespace sparsop::io::detail
