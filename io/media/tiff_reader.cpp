// Which pages a TIFF file holds, and how they make up an array.
#include <numeric>
#include <utility>

#include <sparsop/io/media/tiff_page.hpp>
#include <sparsop/io/media/tiff_stack.hpp>

namespace sparsop::io::detail {
namespace {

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

Contents read_tiff_pages(const TiffFile& file, const TiffForm& form, PixelKind kind,
                         const Shape& pages, bool has_one_directory, const ReadOptions& wanted) {
  Raster raster = tiff_raster(form, kind);
  raster.pages = pages;
  const auto rows_of = [&](Index page) {
    if (page > 0 && !has_one_directory) file.check(next_tiff_page(file));
    return tiff_rows(file, form, kind, has_one_directory ? page : 0);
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
  TiffStack stack = described_stack(file.text(TIFFTAG_IMAGEDESCRIPTION), held);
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

  auto& values = std::get<Array>(contents.values);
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
