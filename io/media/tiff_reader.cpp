// What the samples of a TIFF file mean: which picture, which channels, and on what scale.
#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/tiff_file.hpp>
#include <sparsop/io/text/lines.hpp>
#include <sparsop/io/text/numbers.hpp>

namespace sparsop::io::detail {
namespace {

/// ImageJ and tifffile may give a whole stack one directory, and describe the rest in words.
void require_no_hidden_stack(const TiffFile& file) {
  const std::string description = file.text(TIFFTAG_IMAGEDESCRIPTION);
  double pictures = file.field<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1);
  for (Lines lines(description); description.starts_with("ImageJ=") && !lines.has_ended();) {
    constexpr std::string_view key = "images=";
    if (const std::string_view line = lines.take().text; line.starts_with(key))
      pictures = parse_real(line.substr(key.size())).value_or(1);
  }
  require(pictures <= 1, "the TIFF file holds a stack of {} pictures, not one", pictures);
  require(description.find(R"("truncated": true)") == std::string::npos,
          "the TIFF file holds a stack of pictures, not one");
}

/// Overviews, thumbnails and masks are no pictures of their own.
void go_to_only_picture(const TiffFile& file) {
  std::vector<tdir_t> pictures;
  for (tdir_t i = 0;; ++i) {
    const auto kind = file.field<std::uint32_t>(TIFFTAG_SUBFILETYPE);
    if ((kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0) pictures.push_back(i);
    if (TIFFLastDirectory(file.get()) != 0) break;
    file.check(TIFFReadDirectory(file.get()) != 0);
  }
  require(pictures.size() <= 1, "the TIFF file holds a stack of {} pictures, not one",
          pictures.size());
  file.check(TIFFSetDirectory(file.get(), pictures.empty() ? 0 : pictures[0]) != 0);
  require_no_hidden_stack(file);
}

void require_whole_picture(const TiffFile& file, const Raster& raster, std::size_t file_size) {
  const bool is_tiled = TIFFIsTiled(file.get()) != 0;
  const std::uint32_t pieces = (is_tiled ? TIFFNumberOfTiles : TIFFNumberOfStrips)(file.get());
  for (std::uint32_t i = 0; i < pieces; ++i) {
    const std::uint64_t start = TIFFGetStrileOffset(file.get(), i);
    require(start <= file_size && TIFFGetStrileByteCount(file.get(), i) <= file_size - start,
            "the TIFF file is cut short");
  }
  require(file.field<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_NONE ||
              raster.rows * raster.cols / 8 <= static_cast<Index>(file_size),
          "the TIFF file is cut short");
}

/// Whether the fourth sample is the same everywhere, as in an RGBX picture.
bool has_padding(const TiffFile& file, const Raster& raster) {
  const TiffSamples samples(file);
  for (Index i = 0; i < raster.rows; ++i) {
    for (Index j = 0; j < raster.cols; ++j) {
      if (samples(i, j, 3) != samples(0, 0, 3)) return false;
    }
  }
  return true;
}

/// A sample beyond those of the colour is alpha if the file says so, and otherwise it is data.
void require_no_bands(const TiffFile& file, int samples, const Raster& raster) {
  const int colours = raster.channels;
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  const auto alphas = std::ranges::count_if(
      std::span(kinds, count), [](int kind) { return kind != EXTRASAMPLE_UNSPECIFIED; });
  require(samples <= colours + std::min<Index>(alphas, 1) ||
              (colours == 3 && samples == 4 && has_padding(file, raster)),
          "the TIFF file holds {} bands, not one grey or colour picture; save each by itself",
          samples);
  require(samples >= colours, "a pixel has {} samples, but its colour needs {}", samples, colours);
}

/// The value that GDAL stores where a measurement is missing, as the samples round it. Without one
/// it is NaN, which equals no sample.
double missing_value(const TiffFile& file, int format, int bits) {
  constexpr std::uint32_t gdal_nodata = 42113;
  const double value = parse_real(trimmed(file.text(gdal_nodata)))
                           .value_or(std::numeric_limits<double>::quiet_NaN());
  if (format != SAMPLEFORMAT_IEEEFP || bits == 64) return value;
  // The largest float is a common choice, and is often written with six digits.
  constexpr double largest = std::numeric_limits<float>::max();
  if (std::abs((std::abs(value) / largest) - 1) < 1e-5) return std::copysign(largest, value);
  const auto rounded = static_cast<float>(value);
  return bits == 32 ? rounded : static_cast<float>(Eigen::half(rounded));
}

/// For each index, red, green and blue from 0 to 255.
Matrix<double> palette_of(const TiffFile& file, int bits) {
  std::uint16_t* red = nullptr;
  std::uint16_t* green = nullptr;
  std::uint16_t* blue = nullptr;
  require(TIFFGetField(file.get(), TIFFTAG_COLORMAP, &red, &green, &blue) != 0,
          "the TIFF file has no palette");
  Matrix<double> palette(Index{1} << bits, 3);
  for (Index i = 0; i < palette.rows(); ++i) palette.row(i) << red[i], green[i], blue[i];
  // Programs widen a byte by a factor of 256 or 257, or not at all.
  if (palette.maxCoeff() > 255) palette = (palette / 256).array().floor();
  return palette;
}

/// Grey, RGB or a palette.
Contents read_stored_colours(const TiffFile& file, Raster raster, int model) {
  const int bits = file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const int format = file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
  const bool has_levels = format == SAMPLEFORMAT_UINT && bits <= 16;
  require(has_levels || model != PHOTOMETRIC_PALETTE, "a palette takes indices of up to 16 bits");
  const TiffSamples samples(file);
  const Matrix<double> palette =
      model == PHOTOMETRIC_PALETTE ? palette_of(file, bits) : Matrix<double>();
  const int colours = raster.channels;
  raster.white = has_levels ? std::ldexp(1, bits) - 1 : 1;
  if (palette.size() > 0) {
    raster.channels = 3;
    raster.white = 255;
  }

  const double missing = missing_value(file, format, bits);
  const auto is_missing_at = [&](Index i, Index j) {
    int count = 0;
    for (int channel = 0; channel < colours; ++channel)
      count += samples(i, j, channel) == missing ? 1 : 0;
    // Where 0 marks a gap, pure red is still a colour.
    return count >= (has_levels ? colours : 1);
  };
  return grey_levels(raster, [&](Index i, Index j, int channel) {
    if (!std::isnan(missing) && is_missing_at(i, j))
      return std::numeric_limits<double>::quiet_NaN();
    if (palette.size() > 0) return palette(static_cast<Index>(samples(i, j, 0)), channel);
    const double value = samples(i, j, channel);
    return has_levels && model == PHOTOMETRIC_MINISWHITE ? raster.white - value : value;
  });
}

/// YCbCr, CMYK and Lab, which libtiff converts to RGB.
Contents read_converted_colours(const TiffFile& file, Raster raster) {
  require(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE) <= 8 &&
              file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_UINT,
          "a TIFF file that is neither grey nor RGB must have unsigned samples of up to 8 bits");
  Vector<std::uint32_t> pixels(raster.rows * raster.cols);
  // When asked for the file's own orientation, libtiff leaves the pixels in their stored order.
  file.check(TIFFReadRGBAImageOriented(file.get(), raster.cols, raster.rows, pixels.data(),
                                       raster.orientation, 1) != 0);
  raster.channels = 3;
  return grey_levels(raster, [&](Index i, Index j, int channel) {
    return (pixels[(i * raster.cols) + j] >> (8 * channel)) & 0xffU;
  });
}

int colour_channels(int model) {
  if (model == PHOTOMETRIC_MINISBLACK || model == PHOTOMETRIC_MINISWHITE ||
      model == PHOTOMETRIC_PALETTE)
    return 1;
  return model == PHOTOMETRIC_SEPARATED ? 4 : 3;
}

}  // namespace

Contents decode_tiff(Source& source) {
  const TiffFile file(source.path);
  go_to_only_picture(file);
  const int samples = file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const int model = file.field<std::uint16_t>(
      TIFFTAG_PHOTOMETRIC, samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
  const Raster raster{.rows = file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                      .cols = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                      .channels = colour_channels(model),
                      .orientation = file.field<std::uint16_t>(TIFFTAG_ORIENTATION)};
  check_pixel_count(raster.rows, raster.cols);
  require_whole_picture(file, raster, source.bytes.size());
  require_no_bands(file, samples, raster);
  return raster.channels == 1 || model == PHOTOMETRIC_RGB ? read_stored_colours(file, raster, model)
                                                          : read_converted_colours(file, raster);
}

}  // namespace sparsop::io::detail
