// What the samples of a TIFF page mean: which channels, and on what scale.
#pragma once

#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/tiff_file.hpp>

namespace sparsop::io::detail {

/// What all the pages of a stack must have in common.
struct TiffForm {
  /// Of the current page.
  explicit TiffForm(const TiffFile& file);

  bool operator==(const TiffForm&) const = default;
  bool has_levels() const { return format == SAMPLEFORMAT_UINT && bits <= 16; }
  /// The samples that make up the colour of a pixel.
  int colours() const;
  std::string text() const;

  Index rows;
  Index cols;
  int samples;
  int bits;
  int format;
  int model;
  int orientation;
};

/// A sample beyond those of the colour is alpha if the file says so, and otherwise it is a band.
PixelKind tiff_pixel_kind(const TiffFile& file, const TiffForm& form, Index pages);

/// Describes the rows of tiff_rows.
Raster tiff_raster(const TiffForm& form, PixelKind kind);

/// Decodes the current page, or a later one as TiffSamples does.
RowReader tiff_rows(const TiffFile& file, const TiffForm& form, PixelKind kind, Index later);

}  // namespace sparsop::io::detail
