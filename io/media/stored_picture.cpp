#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/stored_picture.hpp>

namespace sparsop::io::detail {
namespace {

void require_range_of_floats(const Matrix<double>& pixels) {
  double peak = 0;
  for (const double value : pixels.reshaped()) {
    if (std::isfinite(value)) peak = std::max(peak, std::abs(value));
  }
  using Limits = std::numeric_limits<float>;
  require(peak == 0 || (peak >= Limits::min() && peak <= Limits::max()),
          "the values reach {}, which the 32-bit floats of a TIFF file cannot hold; write .npy",
          peak);
}

}  // namespace

PictureAxes::PictureAxes(const Shape& shape, bool has_channels) : pages(shape) {
  require(shape.size() >= (has_channels ? 3 : 1),
          "a picture with channels has rows and columns before them, but the shape is {}",
          sparsop::detail::shape_text(shape));
  const auto take_last = [&] {
    const Index length = pages.back();
    pages.pop_back();
    return length;
  };
  if (has_channels) channels = take_last();
  if (pages.size() > 1) cols = take_last();
  rows = take_last();
  check_pixel_count(rows, cols, pages);
}

StoredPicture::StoredPicture(const Array& pixels, const PictureOptions& options, int bits)
    : PictureAxes(pixels.shape(), options.has_channels),
      pixels_(pixels),
      options_(options),
      bits_(bits) {
  require(!pixels.is_complex(), "a picture must hold real numbers");
  if (bits == 32) {
    pixels.visit_stored([]<class T>(const Matrix<T>& values) {
      if constexpr (std::same_as<T, double>) require_range_of_floats(values);
    });
    return;
  }
  sparsop::detail::require_finite("the picture", pixels);
  const double range = options.white - options.black;
  require(std::isfinite(range) && range != 0, "black and white must be finite, and differ");
}

std::uint32_t StoredPicture::stored_form(double value) const {
  if (bits_ == 32) return std::bit_cast<std::uint32_t>(static_cast<float>(value));
  const double level = (value - options_.black) / (options_.white - options_.black);
  return std::lround(((1 << bits_) - 1) * std::clamp(level, 0.0, 1.0));
}

void StoredPicture::for_each_row(
    std::endian order, const std::function<void(Index, std::span<std::uint8_t>)>& take) const {
  const Index down = page_count(pages);
  const int width = bits_ / 8;
  std::vector<double> row(cols * channels);
  std::vector<std::uint8_t> bytes(row_bytes());
  for (Index k = 0; k < down * rows; ++k) {
    const Index first = page_start(pages, k / rows) + (k % rows * down);
    pixels_.visit_stored([&](const auto& values) {
      for (Index c = 0; c < channels; ++c) {
        for (Index j = 0; j < cols; ++j)
          row[(j * channels) + c] = std::real(values(first + (((c * cols) + j) * down * rows)));
      }
    });
    for (std::uint8_t* byte = bytes.data(); const double value : row) {
      const std::uint32_t word = stored_form(value);
      for (int i = 0; i < width; ++i)
        *byte++ = word >> (8 * (order == std::endian::big ? width - 1 - i : i));
    }
    take(k % rows, bytes);
  }
}

}  // namespace sparsop::io::detail
