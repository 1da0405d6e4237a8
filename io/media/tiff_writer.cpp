// TIFF, with one strip for each page.
#include <sparsop/base/memory.hpp>
#include <sparsop/base/staged_file.hpp>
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

/// An upper bound on the bytes that describe the stack and this many of its pages.
Index tiff_overhead(const StoredPicture& picture, Index pages) {
  return (pages * (400 + (8 * picture.channels))) + (6 * std::ssize(picture.comment())) + 1024;
}

Index most_tiff_bytes(const StoredPicture& picture) {
  const Index pages = page_count(picture.pages);
  return (pages * picture.rows * picture.row_bytes()) + tiff_overhead(picture, pages);
}

template <class Target>
void write_tiff_pages(const StoredPicture& picture, Target& target) {
  // If an uncompressed stack could fit between its first two directories, tifffile takes it to lie
  // in one piece, which libtiff's pages do not.
  const Index later_bytes = (page_count(picture.pages) - 1) * picture.rows * picture.row_bytes();
  const bool is_tiny = later_bytes > 0 && later_bytes < tiff_overhead(picture, 1);
  const TiffFile file(target, most_tiff_bytes(picture) > std::numeric_limits<std::uint32_t>::max());
  describe_tiff(file, picture);
  picture.for_each_row(std::endian::native, [&](Index row, std::span<std::uint8_t> samples) {
    if (row == 0) start_tiff_page(file, picture, is_tiny ? COMPRESSION_PACKBITS : COMPRESSION_NONE);
    file.check(TIFFWriteScanline(file.get(), samples.data(), row, 0) > 0);
    if (row + 1 == picture.rows) file.check(TIFFWriteDirectory(file.get()) != 0);
  });
}

}  // namespace

std::string tiff_bytes(const StoredPicture& picture) {
  const Index size = most_tiff_bytes(picture);
  sparsop::detail::require_memory("the TIFF file", static_cast<double>(size));
  MemoryFile bytes;
  bytes.reserve(size);
  write_tiff_pages(picture, bytes);
  return bytes.take();
}

void write_tiff(const StoredPicture& picture, const std::filesystem::path& path) {
  // libtiff would not name a full disk as the cause.
  sparsop::detail::claim_room(path, static_cast<double>(most_tiff_bytes(picture)));
  write_tiff_pages(picture, path);
}

}  // namespace sparsop::io::detail
