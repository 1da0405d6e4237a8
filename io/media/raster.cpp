#include <algorithm>
#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/io/media/raster.hpp>

namespace sparsop::io::detail {

void check_pixel_count(Index rows, Index cols) {
  constexpr Index most_pixels = Index{1} << 28;
  require(rows > 0 && cols > 0 && rows <= most_pixels / cols,
          "the picture has {} x {} pixels, but there must be from 1 to 2^28", rows, cols);
  sparsop::detail::require_memory("the picture", 12 * static_cast<double>(rows * cols));
}

Contents grey_levels(const Raster& raster, const std::function<double(Index, Index, int)>& sample) {
  const int orientation = raster.orientation;
  const bool is_transposed = orientation >= 5 && orientation <= 8;
  Matrix<double> grey(is_transposed ? raster.cols : raster.rows,
                      is_transposed ? raster.rows : raster.cols);
  for (Index i = 0; i < raster.rows; ++i) {
    for (Index j = 0; j < raster.cols; ++j) {
      double level = sample(i, j, 0);
      // The luma 0.299 R + 0.587 G + 0.114 B, in a form that keeps a grey pixel exact.
      if (raster.channels >= 3) {
        level += (0.587 * (sample(i, j, 1) - level)) + (0.114 * (sample(i, j, 2) - level));
      }
      (is_transposed ? grey(j, i) : grey(i, j)) = level / raster.white;
    }
  }
  if (orientation == 2 || orientation == 3 || orientation == 6 || orientation == 7)
    grey.rowwise().reverseInPlace();
  if (orientation == 3 || orientation == 4 || orientation == 7 || orientation == 8)
    grey.colwise().reverseInPlace();
  return {.values = Array::owning(std::move(grey)), .is_picture = true};
}

std::vector<std::uint8_t> grey_bytes(const Matrix<double>& pixels, const PictureOptions& options) {
  check_pixel_count(pixels.rows(), pixels.cols());
  sparsop::detail::require_finite<double>("the picture", sparsop::detail::block_of(pixels));
  const double range = options.white - options.black;
  require(std::isfinite(range) && range != 0, "black and white must be finite, and differ");
  std::vector<std::uint8_t> bytes(pixels.size());
  for (Index k = 0; k < pixels.size(); ++k) {
    const double level = (pixels(k / pixels.cols(), k % pixels.cols()) - options.black) / range;
    bytes[k] = static_cast<std::uint8_t>(std::lround(255 * std::clamp(level, 0.0, 1.0)));
  }
  return bytes;
}

}  // namespace sparsop::io::detail
