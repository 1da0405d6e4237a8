// PNG, through libpng. Samples are taken as they are stored, with no gamma correction.
#include <cstring>
#include <png.h>
#include <vector>

#include <sparsop/io/bytes.hpp>
#include <sparsop/io/media/exif.hpp>
#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/stored_picture.hpp>

namespace sparsop::io::detail {
namespace {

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

}  // namespace

Contents decode_png(Source& file) {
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
  const int stored_bits = png_get_bit_depth(session.png, session.info);
  const int type = png_get_color_type(session.png, session.info);
  png_set_expand(session.png);  // Palettes to colours, and short samples to bytes.
  png_set_interlace_handling(session.png);
  png_read_update_info(session.png, session.info);

  const bool is_wide = stored_bits == 16;
  Raster raster{.rows = png_get_image_height(session.png, session.info),
                .cols = png_get_image_width(session.png, session.info),
                .kind = (type & PNG_COLOR_MASK_COLOR) != 0 ? PixelKind::colour : PixelKind::grey,
                .samples = png_get_channels(session.png, session.info),
                .bits = type == PNG_COLOR_TYPE_PALETTE ? 8 : stored_bits,
                .white = is_wide ? 65535.0 : 255.0,
                .orientation = exif_orientation(png_chunk(file.bytes, "eXIf"))};
  if (type == PNG_COLOR_TYPE_PALETTE) raster.kind = PixelKind::palette;
  check_pixel_count(raster.rows, raster.cols);
  const std::size_t row_bytes = png_get_rowbytes(session.png, session.info);
  Vector<png_byte> samples(raster.rows * row_bytes);  // Untouched until the file fills it.
  std::vector<png_bytep> rows(raster.rows);
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = samples.data() + (i * row_bytes);
  png_read_image(session.png, rows.data());
  png_read_end(session.png, nullptr);
  return assemble_picture(raster, file.wanted, [&](Index i, std::span<double> row) {
    for (std::size_t k = 0; k < row.size(); ++k)
      row[k] = is_wide ? (256 * rows[i][2 * k]) + rows[i][(2 * k) + 1] : rows[i][k];
  });
}

std::string png_bytes(const StoredPicture& picture) {
  const PngSession session(PngSession::writing);
  std::string bytes;
  png_set_write_fn(session.png, &bytes, append_png_bytes, [](png_structp) {});
  png_set_user_limits(session.png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_IHDR(session.png, session.info, picture.cols, picture.rows, picture.bits(),
               picture.channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  std::string key = "Comment";
  std::string comment = picture.comment();
  png_text text{};
  text.compression = PNG_ITXT_COMPRESSION_NONE;  // UTF-8
  text.key = key.data();
  text.text = comment.data();
  if (!comment.empty()) png_set_text(session.png, session.info, &text, 1);
  png_write_info(session.png, session.info);

  picture.for_each_row(std::endian::big, [&](Index /*row*/, std::span<std::uint8_t> samples) {
    png_write_row(session.png, samples.data());
  });
  png_write_end(session.png, nullptr);
  return bytes;
}

}  // namespace sparsop::io::detail
