// What the samples of a TIFF file mean: which pages, which channels, and on what scale.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>

#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/tiff_file.hpp>
#include <sparsop/io/media/tiff_stack.hpp>
#include <sparsop/io/text/lines.hpp>
#include <sparsop/io/text/numbers.hpp>

namespace sparsop::io::detail {
namespace {

/// What all the pages of a stack must have in common.
struct TiffForm {
  explicit TiffForm(const TiffFile& file)
      : rows(file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH)),
        cols(file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH)),
        samples(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
        bits(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
        format(file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT)),
        model(file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC,
                                        samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK)),
        orientation(file.field<std::uint16_t>(TIFFTAG_ORIENTATION)) {}

  bool operator==(const TiffForm&) const = default;
  bool has_levels() const { return format == SAMPLEFORMAT_UINT && bits <= 16; }
  /// The samples that make up the colour of a pixel.
  int colours() const {
    if (model == PHOTOMETRIC_MINISBLACK || model == PHOTOMETRIC_MINISWHITE ||
        model == PHOTOMETRIC_PALETTE)
      return 1;
    return model == PHOTOMETRIC_SEPARATED ? 4 : 3;
  }
  std::string text() const {
    return fmt::format("{} x {} with {} x {} bits", rows, cols, samples, bits);
  }

  Index rows;
  Index cols;
  int samples;
  int bits;
  int format;
  int model;
  int orientation;
};

/// Goes on to the first page from here, if there is one. Overviews, thumbnails and masks are none.
bool find_tiff_page(const TiffFile& file) {
  while ((file.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) &
          (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0) {
    if (!file.next_directory()) return false;
  }
  return true;
}

bool next_tiff_page(const TiffFile& file) { return file.next_directory() && find_tiff_page(file); }

/// In a file that has only overviews, the first is the page.
void first_tiff_page(const TiffFile& file) {
  file.check(TIFFSetDirectory(file.get(), 0) != 0);
  if (!find_tiff_page(file)) file.check(TIFFSetDirectory(file.get(), 0) != 0);
}

void require_whole_page(const TiffFile& file) {
  const auto depth = file.field<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1);
  require(depth <= 1, "the TIFF file holds a stack of {} pictures in one page; save them as pages",
          depth);
  const bool is_tiled = TIFFIsTiled(file.get()) != 0;
  const std::uint32_t pieces = (is_tiled ? TIFFNumberOfTiles : TIFFNumberOfStrips)(file.get());
  for (std::uint32_t i = 0; i < pieces; ++i) {
    const std::uint64_t start = TIFFGetStrileOffset(file.get(), i);
    require(start <= file.size() && TIFFGetStrileByteCount(file.get(), i) <= file.size() - start,
            "the TIFF file is cut short");
  }
}

/// Checks each page against the first, at which the file is before and after.
Index count_tiff_pages(const TiffFile& file, const TiffForm& first) {
  Index count = 0;
  do {
    const TiffForm form(file);
    ++count;
    require(form == first, "the pages of a stack must be alike, but page 1 is {}, and page {} {}",
            first.text(), count,
            form.text() != first.text() ? "is " + form.text()
                                        : "has another kind of number, colour or orientation");
    check_pixel_count(form.rows, form.cols);
    require_whole_page(file);
  } while (next_tiff_page(file));
  first_tiff_page(file);
  return count;
}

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

/// A sample beyond those of the colour is alpha if the file says so, and otherwise it is data.
PixelKind tiff_pixel_kind(const TiffFile& file, const TiffForm& form, Index pages) {
  const int colours = form.colours();
  require(form.samples >= colours, "a pixel has {} samples, but its colour needs {}", form.samples,
          colours);
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  const bool has_alpha = std::ranges::any_of(
      std::span(kinds, count), [](int kind) { return kind != EXTRASAMPLE_UNSPECIFIED; });
  if (form.samples > colours + (has_alpha ? 1 : 0) &&
      !(colours == 3 && form.samples == 4 && pages == 1 && has_padding(file, form)))
    return PixelKind::bands;
  if (form.model == PHOTOMETRIC_PALETTE) return PixelKind::palette;
  return colours == 1 ? PixelKind::grey : PixelKind::colour;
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

/// Grey, RGB or bands. `later` is as for TiffSamples.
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

Contents read_tiff_pages(const TiffFile& file, const TiffForm& form, PixelKind kind,
                         const Shape& pages, bool has_one_directory, const ReadOptions& wanted) {
  const bool is_converted = kind == PixelKind::colour && form.model != PHOTOMETRIC_RGB;
  Raster raster{.rows = form.rows,
                .cols = form.cols,
                .kind = kind,
                .samples = 3,
                .orientation = form.orientation,
                .pages = pages};
  if (kind != PixelKind::palette && !is_converted) {
    raster.samples = form.samples;
    raster.bits = form.has_levels() ? form.bits : 0;
    raster.white = form.has_levels() ? std::ldexp(1, form.bits) - 1 : 1;
    raster.is_single = form.format == SAMPLEFORMAT_IEEEFP && form.bits <= 32;
  }
  const auto rows_of = [&](Index page) {
    if (page > 0 && !has_one_directory) file.check(next_tiff_page(file));
    const Index later = has_one_directory ? page : 0;
    if (kind == PixelKind::palette) return palette_tiff_rows(file, form, later);
    return is_converted ? converted_tiff_rows(file, form, later)
                        : stored_tiff_rows(file, form, kind, later);
  };
  // The first page is decoded before there is an array, so that a false header costs little.
  RowReader read_row = rows_of(0);
  Index rows_read = 0;
  return assemble_picture(raster, wanted, [&](Index i, std::span<double> row) {
    if (i == 0 && rows_read > 0) read_row = rows_of(rows_read / form.rows);
    read_row(i, row);
    ++rows_read;
  });
}

TiffStack tiff_stack_of(const TiffFile& file, const TiffForm& form, const TiffPages& held) {
  const TiffStack stack = described_stack(file.text(TIFFTAG_IMAGEDESCRIPTION), held);
  check_pixel_count(form.rows, form.cols, stack.pages);
  const Index count = page_count(stack.pages);
  const bool is_raw = file.field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_NONE;
  require(count == held.count || (is_raw && TIFFIsTiled(file.get()) == 0),
          "the TIFF file announces a stack of {} pages, but holds 1", count);
  // YCbCr may keep fewer samples of the colours than of the luma.
  const Index pixel_bits = Index{form.bits} * (form.model == PHOTOMETRIC_YCBCR ? 1 : form.samples);
  require(
      !is_raw || std::cmp_less_equal(count * form.rows * form.cols * pixel_bits / 8, file.size()),
      "the TIFF file is cut short");
  // One page is a plain picture, unless sparsop wrote it with further axes.
  if (count == 1 && file.text(TIFFTAG_SOFTWARE) != own_tiff_software)
    return {.is_shaped = stack.is_shaped};
  return stack;
}

}  // namespace

Contents decode_tiff(Source& source) {
  const TiffFile file(source.path);
  first_tiff_page(file);
  const TiffForm form(file);
  const TiffPages held{count_tiff_pages(file, form), form.rows, form.cols, form.samples,
                       file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE};
  const TiffStack stack = tiff_stack_of(file, form, held);

  // By default tifffile stores an axis of 3 or 4 before the rows as planes of RGB. In a stack they
  // are taken for that axis unless colour is wanted. A single page is a colour picture.
  const bool may_be_pages = stack.is_shaped && held.is_planar && form.model == PHOTOMETRIC_RGB;
  const bool are_pages = may_be_pages && !stack.pages.empty() && !source.wanted.colour;
  ReadOptions wanted = source.wanted;
  if (may_be_pages && wanted.warn) {
    wanted.warn = [&](const std::string& warning) {
      source.wanted.warn(fmt::format(
          "{}. If its {} planes are pages, give tifffile photometric='minisblack' when saving",
          warning, form.samples));
    };
  }
  const PixelKind kind =
      are_pages ? PixelKind::bands : tiff_pixel_kind(file, form, page_count(stack.pages));
  Contents contents = read_tiff_pages(file, form, kind, stack.pages, held.count == 1, wanted);

  Array& values = std::get<Array>(contents.values);
  if (are_pages) {
    Axes order(stack.pages.size());
    std::iota(order.begin(), order.end(), 0);
    order.insert(order.end(), {-1, -3, -2});
    values = values.transposed(order);
    contents.has_channels = false;
  }
  Shape shape = values.shape();
  if (!contents.has_channels) shape.insert(shape.end(), stack.unit_axes, 1);
  values = std::move(values).reshaped(shape);
  return contents;
}

}  // namespace sparsop::io::detail
