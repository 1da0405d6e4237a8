#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/io/media/tiff_page.hpp>
#include <sparsop/io/text/lines.hpp>
#include <sparsop/io/text/numbers.hpp>

namespace sparsop::io::detail {
namespace {

/// Whether the fourth sample is the same everywhere, as in an RGBX picture.
bool has_padding(const TiffFile& file, const TiffForm& form) {
  const TiffSamples samples(file);
  std::vector<double> row(form.cols * 4);
  samples.read_row(0, row);
  const double first = row[3];
  for (Index i = 0; i < form.rows; ++i) {
    samples.read_row(i, row);
    for (Index j = 0; j < form.cols; ++j) {
      if (row[(4 * j) + 3] != first) return false;
    }
  }
  return true;
}

/// The value that GDAL stores where a measurement is missing, as the samples round it. Without one
/// it is NaN, which equals no sample.
double missing_value(const TiffFile& file, const TiffForm& form) {
  constexpr std::uint32_t gdal_nodata = 42113;
  const double value = parse_real(trimmed(file.text(gdal_nodata)))
                           .value_or(std::numeric_limits<double>::quiet_NaN());
  if (form.format != SAMPLEFORMAT_IEEEFP || form.bits == 64) return value;
  // The largest float is a common choice, and is often written with six digits.
  constexpr double largest = std::numeric_limits<float>::max();
  if (std::abs((std::abs(value) / largest) - 1) < 1e-5) return std::copysign(largest, value);
  const auto rounded = static_cast<float>(value);
  return form.bits == 32 ? rounded : static_cast<float>(Eigen::half(rounded));
}

/// Puts NaN for the missing measurements. A colour is missing as a whole, and a band by itself.
void mark_missing(std::span<double> row, double missing, const TiffForm& form, PixelKind kind) {
  const bool is_bands = kind == PixelKind::bands;
  const int colours = is_bands ? 1 : form.colours();
  for (std::size_t at = 0; at < row.size(); at += is_bands ? 1 : form.samples) {
    const std::span<double> colour = row.subspan(at, colours);
    // Where 0 marks a gap, pure red is still a colour.
    if (std::ranges::count(colour, missing) >= (form.has_levels() ? colours : 1))
      std::ranges::fill(colour, std::numeric_limits<double>::quiet_NaN());
  }
}

/// For each index, red, green and blue from 0 to 255.
Matrix<double> palette_of(const TiffFile& file, const TiffForm& form) {
  require(form.has_levels(), "a palette takes indices of up to 16 bits");
  std::uint16_t* red = nullptr;
  std::uint16_t* green = nullptr;
  std::uint16_t* blue = nullptr;
  require(TIFFGetField(file.get(), TIFFTAG_COLORMAP, &red, &green, &blue) != 0,
          "the TIFF file has no palette");
  Matrix<double> palette(Index{1} << form.bits, 3);
  for (Index i = 0; i < palette.rows(); ++i) palette.row(i) << red[i], green[i], blue[i];
  // Programs widen a byte by a factor of 256 or 257, or not at all.
  if (palette.maxCoeff() > 255) palette = (palette / 256).array().floor();
  return palette;
}

/// Grey, RGB or bands.
RowReader stored_tiff_rows(const TiffFile& file, const TiffForm& form, PixelKind kind,
                           Index later) {
  const bool is_inverted =
      kind == PixelKind::grey && form.has_levels() && form.model == PHOTOMETRIC_MINISWHITE;
  return [=, samples = TiffSamples(file, later), missing = missing_value(file, form)](
             Index i, std::span<double> row) {
    samples.read_row(i, row);
    if (!std::isnan(missing)) mark_missing(row, missing, form, kind);
    if (!is_inverted) return;
    for (double& value : row) value = ((1 << form.bits) - 1) - value;
  };
}

RowReader palette_tiff_rows(const TiffFile& file, const TiffForm& form, Index later) {
  return [form, palette = palette_of(file, form),
          read_indices = stored_tiff_rows(file, form, PixelKind::palette, later)](
             Index i, std::span<double> row) {
    std::vector<double> indices(form.cols * form.samples);
    read_indices(i, indices);
    for (Index k = 0; k < std::ssize(row); ++k) {
      const double index = indices[k / 3 * form.samples];
      row[k] = std::isnan(index) ? index : palette(static_cast<Index>(index), k % 3);
    }
  };
}

/// YCbCr, CMYK and Lab, which libtiff converts to RGB.
RowReader converted_tiff_rows(const TiffFile& file, const TiffForm& form, Index later) {
  require(form.bits <= 8 && form.format == SAMPLEFORMAT_UINT,
          "a TIFF file that is neither grey nor RGB must have unsigned samples of up to 8 bits");
  require(later == 0, "a stack with one directory must be grey or RGB");
  Matrix<std::uint32_t> rows(form.cols, form.rows);
  // When asked for the file's own orientation, libtiff leaves the pixels in their stored order.
  file.check(TIFFReadRGBAImageOriented(file.get(), form.cols, form.rows, rows.data(),
                                       form.orientation, 1) != 0);
  return [rows = std::move(rows)](Index i, std::span<double> row) {
    for (Index k = 0; k < std::ssize(row); ++k) row[k] = (rows(k / 3, i) >> (8 * (k % 3))) & 0xffU;
  };
}

bool needs_conversion(const TiffForm& form, PixelKind kind) {
  return kind == PixelKind::colour && form.model != PHOTOMETRIC_RGB;
}

}  // namespace

TiffForm::TiffForm(const TiffFile& file)
    : rows(file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH)),
      cols(file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH)),
      samples(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
      bits(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
      format(file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT)),
      model(file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC,
                                      samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK)),
      orientation(file.field<std::uint16_t>(TIFFTAG_ORIENTATION)) {}

int TiffForm::colours() const {
  if (model == PHOTOMETRIC_MINISBLACK || model == PHOTOMETRIC_MINISWHITE ||
      model == PHOTOMETRIC_PALETTE)
    return 1;
  return model == PHOTOMETRIC_SEPARATED ? 4 : 3;
}

std::string TiffForm::text() const {
  return fmt::format("{} x {} with {} x {} bits", rows, cols, samples, bits);
}

PixelKind tiff_pixel_kind(const TiffFile& file, const TiffForm& form, Index pages) {
  const int colours = form.colours();
  require(form.samples >= colours, "a pixel has {} samples, but its colour needs {}", form.samples,
          colours);
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  const bool has_alpha = std::ranges::any_of(
      std::span(kinds, count), [](int kind) { return kind != EXTRASAMPLE_UNSPECIFIED; });
  const bool may_be_padded = colours == 3 && form.samples == 4 && pages == 1;
  if (form.samples > colours + (has_alpha ? 1 : 0) && (!may_be_padded || !has_padding(file, form)))
    return PixelKind::bands;
  if (form.model == PHOTOMETRIC_PALETTE) return PixelKind::palette;
  return colours == 1 ? PixelKind::grey : PixelKind::colour;
}

Raster tiff_raster(const TiffForm& form, PixelKind kind) {
  Raster raster{.rows = form.rows,
                .cols = form.cols,
                .kind = kind,
                .samples = 3,
                .orientation = form.orientation};
  if (kind == PixelKind::palette || needs_conversion(form, kind)) return raster;
  raster.samples = form.samples;
  raster.bits = form.has_levels() ? form.bits : 0;
  raster.white = form.has_levels() ? std::ldexp(1, form.bits) - 1 : 1;
  raster.is_single = form.format == SAMPLEFORMAT_IEEEFP && form.bits <= 32;
  return raster;
}

RowReader tiff_rows(const TiffFile& file, const TiffForm& form, PixelKind kind, Index later) {
  if (kind == PixelKind::palette) return palette_tiff_rows(file, form, later);
  return needs_conversion(form, kind) ? converted_tiff_rows(file, form, later)
                                      : stored_tiff_rows(file, form, kind, later);
}

}  // namespace sparsop::io::detail
