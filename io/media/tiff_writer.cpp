// TIFF, with one strip for each page.
#include <sparsop/base/memory.hpp>
#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/stored_picture.hpp>
#include <sparsop/io/media/tiff_file.hpp>
#include <sparsop/io/media/tiff_stack.hpp>

namespace sparsop::io::detail {
namespace {

void start_tiff_page(const TiffFile& file, const StoredPicture& picture, int compression) {
  const auto set = [&](std::uint32_t tag, Index value) {
    file.check(TIFFSetField(file.get(), tag, static_cast<int>(value)) != 0);
  };
  set(TIFFTAG_IMAGEWIDTH, picture.cols);
  set(TIFFTAG_IMAGELENGTH, picture.rows);
  set(TIFFTAG_ROWSPERSTRIP, picture.rows);
  set(TIFFTAG_COMPRESSION, compression);
  set(TIFFTAG_BITSPERSAMPLE, picture.bits());
  set(TIFFTAG_SAMPLEFORMAT, picture.bits() == 32 ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
  set(TIFFTAG_PHOTOMETRIC, picture.channels == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
  if (picture.channels > 1) {
    set(TIFFTAG_SAMPLESPERPIXEL, picture.channels);
    set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  }
  if (picture.channels > 1 && picture.channels != 3) {
    const std::vector<std::uint16_t> bands(picture.channels - 1, EXTRASAMPLE_UNSPECIFIED);
    TIFFSetField(file.get(), TIFFTAG_EXTRASAMPLES, static_cast<int>(bands.size()), bands.data());
  }
  // Otherwise libtiff would gather a whole page before it writes any.
  file.check(TIFFWriteBufferSetup(file.get(), nullptr, 1 << 16) != 0);
}

void describe_tiff(const TiffFile& file, const StoredPicture& picture) {
  const Shape shape = picture.shape();
  const bool is_one_page = shape.size() <= (picture.channels > 1 ? 3 : 2);
  const std::string description =
      is_one_page ? picture.comment() : shaped_description(shape, picture.comment());
  if (!description.empty()) TIFFSetField(file.get(), TIFFTAG_IMAGEDESCRIPTION, description.c_str());
  if (!is_one_page) TIFFSetField(file.get(), TIFFTAG_SOFTWARE, own_tiff_software);
}

}  // namespace

std::string tiff_bytes(const StoredPicture& picture) {
  const Index directory_bytes = 400 + (8 * picture.channels);
  const Index description_bytes = (6 * std::ssize(picture.comment())) + 1024;
  const Index pages = page_count(picture.pages);
  const Index page_bytes = picture.rows * picture.row_bytes();
  const Index most_bytes = (pages * (page_bytes + directory_bytes)) + description_bytes;
  // If an uncompressed stack could fit between its first two directories, tifffile takes it to lie
  // in one piece, which libtiff's pages do not.
  const bool is_tiny = pages > 1 && (pages - 1) * page_bytes < directory_bytes + description_bytes;
  const int compression = is_tiny ? COMPRESSION_PACKBITS : COMPRESSION_NONE;
  sparsop::detail::require_memory("the TIFF file", static_cast<double>(most_bytes));
  MemoryFile bytes;
  bytes.reserve(most_bytes);
  {
    const TiffFile file(bytes, most_bytes > std::numeric_limits<std::uint32_t>::max());
    describe_tiff(file, picture);
    picture.for_each_row(std::endian::native, [&](Index row, std::span<std::uint8_t> samples) {
      if (row == 0) start_tiff_page(file, picture, compression);
      file.check(TIFFWriteScanline(file.get(), samples.data(), row, 0) > 0);
      if (row + 1 == picture.rows) file.check(TIFFWriteDirectory(file.get()) != 0);
    });
  }
  return bytes.take();
}

}  // namespace sparsop::io::detail
