#include <cmath>
#include <numeric>

#include <sparsop/base/memory.hpp>
#include <sparsop/io/media/raster.hpp>

namespace sparsop::io::detail {
namespace {

/// Sample c of the stored pixel (i, j) goes to first + i down + j across + c plane, counted from
/// the start of its page.
struct PixelPlaces {
  explicit PixelPlaces(const Raster& raster) : shape(raster.pages) {
    const int orientation = raster.orientation;
    const bool is_transposed = orientation >= 5 && orientation <= 8;
    const Index rows = is_transposed ? raster.cols : raster.rows;
    const Index cols = is_transposed ? raster.rows : raster.cols;
    shape.insert(shape.end(), {rows, cols});
    down = page_count(raster.pages);
    across = down * rows;
    plane = across * cols;
    if (orientation == 3 || orientation == 4 || orientation == 7 || orientation == 8) {
      first += (rows - 1) * down;
      down = -down;
    }
    if (orientation == 2 || orientation == 3 || orientation == 6 || orientation == 7) {
      first += (cols - 1) * across;
      across = -across;
    }
    if (is_transposed) std::swap(down, across);
  }

  /// As displayed, without channels.
  Shape shape;
  Index first = 0;
  Index down = 0;
  Index across = 0;
  Index plane = 0;
};

/// Looks through the rows for what grey levels would not show.
class PixelSurvey {
 public:
  explicit PixelSurvey(const Raster& raster)
      : samples_(raster.samples), colours_(raster.kind == PixelKind::grey ? 1 : 3) {}

  void add(std::span<const double> row) {
    for (std::size_t at = 0; samples_ > 1 && at < row.size(); at += samples_) {
      for (std::size_t c = 1; c < colours_; ++c) has_colour_ |= differ(row[at + c], row[at]);
      if (samples_ == colours_) continue;
      if (!alpha_) alpha_ = row[at + colours_];
      has_alpha_ |= differ(row[at + colours_], *alpha_);
    }
  }
  bool has_colour() const { return has_colour_; }
  bool has_alpha() const { return has_alpha_; }

 private:
  static bool differ(double a, double b) { return a != b && !(std::isnan(a) && std::isnan(b)); }

  std::size_t samples_;
  std::size_t colours_;
  std::optional<double> alpha_;
  bool has_colour_ = false;
  bool has_alpha_ = false;
};

/// 0.299 R + 0.587 G + 0.114 B, in a form that keeps a grey pixel exact.
double luma(const double* rgb) {
  return rgb[0] + ((0.587 * (rgb[1] - rgb[0])) + (0.114 * (rgb[2] - rgb[0])));
}

/// A column for each of the first `channels` samples, or one for the luma.
template <class T>
Array placed_samples(const Raster& raster, const PixelPlaces& places, Index channels, bool is_luma,
                     const RowReader& read_row) {
  sparsop::detail::require_memory("the picture",
                                  static_cast<double>(places.plane * channels) * sizeof(T));
  Matrix<T> values(places.plane, channels);
  std::vector<double> row(raster.cols * raster.samples);
  for (Index page = 0; page < page_count(raster.pages); ++page) {
    T* const corner = values.data() + page_start(raster.pages, page) + places.first;
    for (Index i = 0; i < raster.rows; ++i) {
      read_row(i, row);
      for (Index c = 0; c < channels; ++c) {
        T* const line = corner + (i * places.down) + (c * places.plane);
        for (Index j = 0; j < raster.cols; ++j) {
          const double* pixel = &row[j * raster.samples];
          line[j * places.across] =
              static_cast<T>((is_luma ? luma(pixel) : pixel[c]) / raster.white);
        }
      }
    }
  }
  return Array::owning(std::move(values));
}

}  // namespace

void check_pixel_count(Index rows, Index cols, const Shape& pages) {
  Shape shape = pages;
  shape.insert(shape.end(), {rows, cols});
  const double pixels = std::accumulate(shape.begin(), shape.end(), 1.0, std::multiplies<double>());
  require(rows > 0 && cols > 0 && pixels >= 1 && pixels <= 0x1p28,
          "the picture has {} pixels, but there must be from 1 to 2^28",
          sparsop::detail::shape_text(shape));
  sparsop::detail::require_memory("the picture", 12 * static_cast<double>(rows * cols));
}

Index page_count(const Shape& pages) {
  return pages.empty() ? 1 : sparsop::detail::entry_count("the stack", pages);
}

Index page_start(const Shape& pages, Index page) {
  Index start = 0;
  for (std::size_t axis = pages.size(); axis-- > 0; page /= pages[axis])
    start = (start * pages[axis]) + (page % pages[axis]);
  return start;
}

Contents assemble_picture(const Raster& raster, const ReadOptions& wanted,
                          const RowReader& read_row) {
  check_pixel_count(raster.rows, raster.cols, raster.pages);
  const bool is_bands = raster.kind == PixelKind::bands;
  const bool is_rgb = raster.kind == PixelKind::colour || raster.kind == PixelKind::palette;
  const bool is_luma = is_rgb && !wanted.colour;
  Index channels = is_rgb && wanted.colour ? 3 : 1;
  if (is_bands) channels = raster.samples;

  const PixelPlaces places(raster);
  PixelSurvey survey(raster);
  const auto place = raster.is_single && !is_luma ? placed_samples<float> : placed_samples<double>;
  Array values = place(raster, places, channels, is_luma, [&](Index i, std::span<double> row) {
    read_row(i, row);
    if (!is_bands) survey.add(row);
  });
  if (raster.kind == PixelKind::palette && channels > 1 && !survey.has_colour()) {
    values = values.visit_stored([](const auto& rgb) { return Array(rgb.col(0)); });
    channels = 1;
  }
  if (wanted.warn && is_luma && survey.has_colour())
    wanted.warn("it is read in grey; --colour, or colour=True in Python, keeps its colours");
  if (wanted.warn && wanted.colour && survey.has_alpha()) {
    wanted.warn(
        "its alpha channel is left out, and the other channels are read as they are stored");
  }

  Shape shape = places.shape;
  if (channels > 1) shape.push_back(channels);
  return {.values = std::move(values).reshaped(shape),
          .is_picture = true,
          .has_channels = channels > 1,
          .bits = raster.bits};
}

}  // namespace sparsop::io::detail
