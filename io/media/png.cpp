// PNG, through libpng. Samples are taken as they are stored, with no gamma correction.
#include <cstring>
#include <png.h>
#include <vector>

#include <sparsop/io/bytes.hpp>
#include <sparsop/io/media/raster.hpp>

namespace sparsop::io {
namespace {

using detail::unsigned_at;

// libpng lets its error handler leave by an exception, as it does by longjmp.
[[noreturn]] void on_png_error(png_structp /*png*/, png_const_charp message) {
  sparsop::detail::fail("bad PNG: {}", message);
}
void on_png_warning(png_structp /*png*/, png_const_charp /*message*/) {}

void take_png_bytes(png_structp png, png_bytep into, std::size_t count) {
  auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
  require(count <= rest.size(), "the PNG file is cut short");
  std::memcpy(into, rest.data(), count);
  rest.remove_prefix(count);
}

void append_png_bytes(png_structp png, png_bytep bytes, std::size_t count) {
  static_cast<std::string*>(png_get_io_ptr(png))->append(bytes, bytes + count);
}

class PngSession {
 public:
  enum Direction : char { reading, writing };

  explicit PngSession(Direction direction)
      : png((direction == reading ? png_create_read_struct : png_create_write_struct)(
            PNG_LIBPNG_VER_STRING, nullptr, on_png_error, on_png_warning)),
        info(png_create_info_struct(png)),
        direction_(direction) {
    if (info == nullptr) throw std::bad_alloc();
  }
  ~PngSession() {
    direction_ == reading ? png_destroy_read_struct(&png, &info, nullptr)
                          : png_destroy_write_struct(&png, &info);
  }
  PngSession(const PngSession&) = delete;
  PngSession& operator=(const PngSession&) = delete;

  png_structp png;
  png_infop info;

 private:
  Direction direction_;
};

/// The data of the first chunk of a type, or nothing. A chunk is its length, type, data and CRC.
std::string_view png_chunk(std::string_view file, std::string_view type) {
  for (std::size_t at = 8; at + 12 <= file.size();) {
    const std::size_t length = unsigned_at(file, at, 4, std::endian::big);
    if (file.substr(at + 4, 4) == type) return file.substr(at + 8, length);
    at += length + 12;
  }
  return {};
}

/// Exif data is a TIFF header and a directory, whose entries are a tag, type, count and value.
int exif_orientation(std::string_view exif) {
  if (exif.starts_with("Exif")) exif.remove_prefix(std::min<std::size_t>(6, exif.size()));
  const std::endian order = exif.starts_with("MM") ? std::endian::big : std::endian::little;
  const std::size_t directory = unsigned_at(exif, 4, 4, order);
  constexpr unsigned orientation_tag = 274;
  for (std::size_t i = 0; i < unsigned_at(exif, directory, 2, order); ++i) {
    const std::size_t entry = directory + 2 + (12 * i);
    if (unsigned_at(exif, entry, 2, order) == orientation_tag)
      return static_cast<int>(unsigned_at(exif, entry + 8, 2, order));
  }
  return 1;
}

}  // namespace

Contents detail::decode_png(Source& file) {
  const PngSession session(PngSession::reading);
  std::string_view rest = file.bytes;
  png_set_read_fn(session.png, &rest, take_png_bytes);
  png_read_info(session.png, session.info);
  require(static_cast<double>(png_get_rowbytes(session.png, session.info)) *
                  png_get_image_height(session.png, session.info) <=
              best_compression * static_cast<double>(rest.size() + 1),
          "the PNG file is cut short");
  const std::uint64_t frames = unsigned_at(png_chunk(file.bytes, "acTL"), 0, 4, std::endian::big);
  require(frames <= 1, "the PNG file is an animation of {} pictures, not one", frames);
  png_set_expand(session.png);  // Palettes to colours, and short samples to bytes.
  png_set_interlace_handling(session.png);
  png_read_update_info(session.png, session.info);

  const bool is_wide = png_get_bit_depth(session.png, session.info) == 16;
  const Raster raster{.rows = png_get_image_height(session.png, session.info),
                      .cols = png_get_image_width(session.png, session.info),
                      .channels = png_get_channels(session.png, session.info),
                      .white = is_wide ? 65535.0 : 255.0,
                      .orientation = exif_orientation(png_chunk(file.bytes, "eXIf"))};
  check_pixel_count(raster.rows, raster.cols);
  const std::size_t row_bytes = png_get_rowbytes(session.png, session.info);
  Vector<png_byte> samples(raster.rows * row_bytes);  // Untouched until the file fills it.
  std::vector<png_bytep> rows(raster.rows);
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = samples.data() + (i * row_bytes);
  png_read_image(session.png, rows.data());
  png_read_end(session.png, nullptr);
  return grey_levels(raster, [&](Index i, Index j, int channel) {
    const Index place = (j * raster.channels) + channel;
    return is_wide ? (256 * rows[i][2 * place]) + rows[i][(2 * place) + 1] : rows[i][place];
  });
}

std::string encode_png(const Matrix<double>& pixels, const PictureOptions& options) {
  const std::vector<std::uint8_t> greys = detail::grey_bytes(pixels, options);
  const PngSession session(PngSession::writing);
  std::string bytes;
  png_set_write_fn(session.png, &bytes, append_png_bytes, [](png_structp) {});
  png_set_user_limits(session.png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_IHDR(session.png, session.info, pixels.cols(), pixels.rows(), 8, PNG_COLOR_TYPE_GRAY,
               PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  std::string key = "Comment";
  std::string comment = options.comment;
  png_text text{};
  text.compression = PNG_ITXT_COMPRESSION_NONE;  // UTF-8
  text.key = key.data();
  text.text = comment.data();
  if (!comment.empty()) png_set_text(session.png, session.info, &text, 1);
  png_write_info(session.png, session.info);

  for (Index i = 0; i < pixels.rows(); ++i) png_write_row(session.png, &greys[i * pixels.cols()]);
  png_write_end(session.png, nullptr);
  return bytes;
}

}  // namespace sparsop::io
