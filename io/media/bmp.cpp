// Uncompressed BMP, through stb_image.
#include <algorithm>
#include <memory>
#include <stb_image.h>
#include <stb_image_write.h>

#include <sparsop/io/bytes.hpp>
#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/stored_picture.hpp>

namespace sparsop::io::detail {
namespace {

/// stb_image takes zeros for what a file lacks, so this notes whether it asked for any.
struct BmpStream {
  std::string_view rest;
  bool ran_dry = false;

  static int read(void* self, char* into, int wanted) {
    auto& stream = *static_cast<BmpStream*>(self);
    const std::size_t count = stream.rest.copy(into, wanted);
    stream.rest.remove_prefix(count);
    stream.ran_dry = stream.ran_dry || count == 0;
    return static_cast<int>(count);
  }
  static void skip(void* self, int count) {
    std::string_view& rest = static_cast<BmpStream*>(self)->rest;
    rest.remove_prefix(std::min<std::size_t>(count, rest.size()));
  }
  static int has_ended(void* self) { return static_cast<BmpStream*>(self)->rest.empty() ? 1 : 0; }
};

/// A pixel of up to 8 bits is an index. The oldest header, of 12 bytes, has that number earlier.
bool has_bmp_palette(std::string_view file) {
  const bool is_oldest = unsigned_at(file, 14, 4, std::endian::little) == 12;
  return unsigned_at(file, is_oldest ? 24 : 28, 2, std::endian::little) <= 8;
}

}  // namespace

Contents decode_bmp(Source& file) {
  require(file.bytes.starts_with("BM"), "this is not a BMP file");
  const stbi_io_callbacks callbacks{BmpStream::read, BmpStream::skip, BmpStream::has_ended};
  int cols = 0;
  int rows = 0;
  int channels = 0;
  BmpStream header{file.bytes};
  if (stbi_info_from_callbacks(&callbacks, &header, &cols, &rows, &channels) != 0) {
    // A pixel takes a bit at least. The height is negative where the top row comes first.
    require(std::abs(Index{rows}) * cols / 8 <= std::ssize(file.bytes),
            "the BMP file is cut short");
  }

  BmpStream stream{file.bytes};
  const std::unique_ptr<stbi_uc, void (*)(void*)> samples(
      stbi_load_from_callbacks(&callbacks, &stream, &cols, &rows, &channels, 4), stbi_image_free);
  require(!stream.ran_dry, "the BMP file is cut short");
  if (!samples) sparsop::detail::fail("bad BMP: {}", stbi_failure_reason());
  const Raster raster{.rows = rows,
                      .cols = cols,
                      .kind = has_bmp_palette(file.bytes) ? PixelKind::palette : PixelKind::colour,
                      .samples = 4};
  return assemble_picture(raster, file.wanted, [&](Index i, std::span<double> row) {
    std::copy_n(samples.get() + (i * row.size()), row.size(), row.begin());
  });
}

std::string bmp_bytes(const StoredPicture& picture) {
  std::vector<std::uint8_t> samples;
  picture.for_each_row(std::endian::native, [&](Index /*row*/, std::span<std::uint8_t> row) {
    samples.insert(samples.end(), row.begin(), row.end());
  });
  const auto append = [](void* bytes, void* more, int count) {
    static_cast<std::string*>(bytes)->append(static_cast<const char*>(more), count);
  };
  std::string bytes;
  stbi_write_bmp_to_func(append, &bytes, static_cast<int>(picture.cols),
                         static_cast<int>(picture.rows), static_cast<int>(picture.channels),
                         samples.data());
  return bytes;
}

}  // namespace sparsop::io::detail
