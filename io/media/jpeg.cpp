// JPEG, through libjpeg.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include <sparsop/io/media/exif.hpp>
#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/stored_picture.hpp>

// This header needs <cstdio> before it,
#include <jpeglib.h>
// and this one needs that.
#include <jerror.h>

namespace sparsop::io::detail {
namespace {

// Left to itself libjpeg prints and exits. Its handler may leave by an exception, as by longjmp.
[[noreturn]] void on_jpeg_error(j_common_ptr jpeg) {
  require(jpeg->err->msg_code != JWRN_JPEG_EOF, "the JPEG file is cut short");
  std::array<char, JMSG_LENGTH_MAX> message{};
  jpeg->err->format_message(jpeg, message.data());
  sparsop::detail::fail("bad JPEG: {}", message.data());
}

/// libjpeg only warns of damaged data, and then makes up the pixels. So a warning is an error,
/// unless it is about a slip in the header that cameras are known for.
void on_jpeg_message(j_common_ptr jpeg, int level) {
  const int code = jpeg->err->msg_code;
  const bool is_in_header = jpeg->is_decompressor != 0 &&
                            reinterpret_cast<j_decompress_ptr>(jpeg)->input_scan_number == 0;
  const bool is_harmless = code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL ||
                           (code == JWRN_EXTRANEOUS_DATA && is_in_header);
  if (level < 0 && !is_harmless) on_jpeg_error(jpeg);
}

/// libjpeg's state for reading or for writing.
template <class State>
struct JpegSession : State {
  JpegSession() : State{} {
    this->err = jpeg_std_error(&handlers);
    handlers.error_exit = on_jpeg_error;
    handlers.emit_message = on_jpeg_message;
  }
  ~JpegSession() { jpeg_destroy(reinterpret_cast<j_common_ptr>(static_cast<State*>(this))); }
  JpegSession(const JpegSession&) = delete;
  JpegSession& operator=(const JpegSession&) = delete;

  jpeg_error_mgr handlers{};
};

int jpeg_orientation(const jpeg_decompress_struct& jpeg) {
  for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
    if (data.starts_with("Exif")) return exif_orientation(data);
  }
  return 1;
}

/// Red is (1 - cyan)(1 - black), and so on. Adobe's files store those factors instead of the inks.
void inks_to_rgb(const JSAMPLE* inks, bool is_adobe, std::span<double> rgb) {
  const auto light = [&](std::size_t at) { return is_adobe ? inks[at] : 255 - inks[at]; };
  for (std::size_t j = 0; j < rgb.size() / 3; ++j) {
    for (std::size_t c = 0; c < 3; ++c)
      rgb[(3 * j) + c] = std::round(light((4 * j) + c) * light((4 * j) + 3) / 255.0);
  }
}

}  // namespace

Contents decode_jpeg(Source& file) {
  JpegSession<jpeg_decompress_struct> jpeg;
  jpeg_create_decompress(&jpeg);
  jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(file.bytes.data()), file.bytes.size());
  jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
  jpeg_read_header(&jpeg, TRUE);
  require(jpeg.out_color_space != JCS_UNKNOWN,
          "the JPEG file has {} components, which are neither grey, colour nor CMYK",
          jpeg.num_components);
  const bool is_grey = jpeg.out_color_space == JCS_GRAYSCALE;
  const bool has_inks = jpeg.out_color_space == JCS_CMYK;
  const Raster raster{.rows = jpeg.image_height,
                      .cols = jpeg.image_width,
                      .kind = is_grey ? PixelKind::grey : PixelKind::colour,
                      .samples = is_grey ? 1 : 3,
                      .orientation = jpeg_orientation(jpeg)};
  check_pixel_count(raster.rows, raster.cols);

  jpeg_start_decompress(&jpeg);
  // A column for each row, untouched until the file fills it.
  Matrix<JSAMPLE> rows(raster.cols * jpeg.output_components, raster.rows);
  for (Index i = 0; i < raster.rows; ++i) {
    JSAMPROW row = rows.col(i).data();
    jpeg_read_scanlines(&jpeg, &row, 1);
  }
  jpeg_finish_decompress(&jpeg);
  return assemble_picture(raster, file.wanted, [&](Index i, std::span<double> samples) {
    if (has_inks) {
      inks_to_rgb(rows.col(i).data(), jpeg.saw_Adobe_marker != 0, samples);
    } else {
      std::copy_n(rows.col(i).data(), samples.size(), samples.begin());
    }
  });
}

std::string jpeg_bytes(const StoredPicture& picture) {
  JpegSession<jpeg_compress_struct> jpeg;
  jpeg_create_compress(&jpeg);
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&jpeg, &bytes, &size);
  jpeg.image_height = picture.rows;
  jpeg.image_width = picture.cols;
  jpeg.input_components = static_cast<int>(picture.channels);
  jpeg.in_color_space = picture.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_set_defaults(&jpeg);
  jpeg_set_quality(&jpeg, 95, TRUE);
  // The colours keep the full resolution.
  jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
  jpeg_start_compress(&jpeg, TRUE);
  constexpr std::size_t longest_comment = 65533;
  if (const std::string& comment = picture.comment(); !comment.empty()) {
    jpeg_write_marker(&jpeg, JPEG_COM, reinterpret_cast<const JOCTET*>(comment.data()),
                      std::min(comment.size(), longest_comment));
  }
  picture.for_each_row(std::endian::native, [&](Index /*row*/, std::span<std::uint8_t> samples) {
    JSAMPROW row = samples.data();
    jpeg_write_scanlines(&jpeg, &row, 1);
  });
  jpeg_finish_compress(&jpeg);
  const std::unique_ptr<unsigned char, void (*)(void*)> owner(bytes, std::free);
  return {bytes, bytes + size};
}

}  // namespace sparsop::io::detail
