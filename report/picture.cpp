#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/io/media.hpp>
#include <sparsop/report/html.hpp>
#include <sparsop/report/picture.hpp>
#include <sparsop/report/scale.hpp>

namespace sparsop::detail::report {
namespace {

struct Picture {
  /// One channel or three, side by side.
  Matrix<double> values;
  Index channels = 1;

  Index rows() const { return values.rows(); }
  Index cols() const { return values.cols() / channels; }
};

/// A large picture keeps, of each block of pixels, the one furthest from the mean, so that a lone
/// bright or dark one still shows.
Picture shrunk(const Picture& picture) {
  constexpr Index most = 512;
  const Index down = (picture.rows() + most - 1) / most;
  const Index across = (picture.cols() + most - 1) / most;
  const Index rows = (picture.rows() + down - 1) / down;
  const Index cols = (picture.cols() + across - 1) / across;
  const double mean = picture.values.mean();
  Picture kept{Matrix<double>::Zero(rows, cols * picture.channels), picture.channels};
  Matrix<double> furthest = Matrix<double>::Constant(rows, cols, -1);
  for (Index j = 0; j < picture.cols(); ++j) {
    for (Index i = 0; i < picture.rows(); ++i) {
      double distance = 0;
      for (Index c = 0; c < picture.channels; ++c)
        distance += std::abs(picture.values(i, j + (c * picture.cols())) - mean);
      if (distance <= furthest(i / down, j / across)) continue;
      furthest(i / down, j / across) = distance;
      for (Index c = 0; c < picture.channels; ++c) {
        kept.values(i / down, (j / across) + (c * cols)) =
            picture.values(i, j + (c * picture.cols()));
      }
    }
  }
  return kept;
}

std::string image_markup(const Picture& picture, Greys greys, double left, double top, double width,
                         double height) {
  const bool is_enlarged = width >= 2 * static_cast<double>(picture.cols());
  const bool is_colour = picture.channels > 1;
  Array pixels = picture.values;
  if (is_colour) pixels = pixels.reshaped({picture.rows(), picture.cols(), picture.channels});
  return fmt::format(
      R"(<image x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" preserveAspectRatio="none" style="image-rendering:{}" href="data:image/png;base64,{}"/>)",
      left, top, width, height, is_enlarged ? "pixelated" : "auto",
      base64(io::encode_picture(
          ".png", pixels,
          {.black = greys.black, .white = greys.white, .has_channels = is_colour})));
}

std::string picture_figure(const std::string& title, const Picture& picture, Greys greys,
                           const std::string& down_label, const std::string& across_label) {
  constexpr double left = 46;
  constexpr double top = 8;
  constexpr double side = 256;
  const auto rows = static_cast<double>(picture.rows());
  const auto cols = static_cast<double>(picture.cols());
  const double width = side * std::clamp(cols / rows, 0.4, 1.0);
  const double height = side * std::clamp(rows / cols, 0.4, 1.0);
  std::string drawing = image_markup(shrunk(picture), greys, left, top, width, height);
  drawing +=
      axes_markup({-0.5, cols - 0.5, false, left, left + width},
                  {-0.5, rows - 0.5, false, top, top + height}, across_label, down_label, false);

  const double bar = left + width + 7;
  drawing += image_markup({Vector<double>::LinSpaced(256, 1, 0)}, {}, bar, top, 9, height);
  drawing += fmt::format(R"(<rect class="frame" x="{:.1f}" y="{}" width="9" height="{:.1f}"/>)",
                         bar, top, height);
  for (const auto& [place, text] :
       Scale(greys.black, greys.white, false, top + height, top).ticks(35)) {
    drawing += fmt::format(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", bar + 13, place + 4, text);
  }
  return figure_markup(title, "", 368, top + height + 38, drawing);
}

struct Slice {
  Picture picture;
  /// As NumPy would index it: "[32, :, :]".
  std::string name;
};

/// Along two axes, through the centre of the others.
Slice central_slice(const Vector<double>& values, const Layout& layout,
                    std::optional<Index> channel, Index down, Index across) {
  const Shape& shape = layout.shape;
  Axes kept{down, across};
  if (!channel && layout.channel_axis) kept.push_back(*layout.channel_axis);
  Shape lengths(kept.size());
  std::vector<Index> strides(kept.size());
  std::vector<std::string> subscripts;
  Index first = 0;
  for (Index axis = 0, stride = 1; axis < std::ssize(shape); stride *= shape[axis++]) {
    if (const auto place = std::ranges::find(kept, axis); place != kept.end()) {
      lengths[place - kept.begin()] = shape[axis];
      strides[place - kept.begin()] = stride;
      subscripts.emplace_back(":");
    } else {
      const Index index = axis == layout.channel_axis ? channel.value_or(0) : shape[axis] / 2;
      first += index * stride;
      subscripts.push_back(std::to_string(index));
    }
  }
  const Index channels = channel ? 1 : layout.channels();
  Picture picture{Matrix<double>(shape[down], shape[across] * channels), channels};
  gather_strided(values.data() + first, lengths, strides, picture.values.data());
  return {std::move(picture), '[' + joined(subscripts) + ']'};
}

}  // namespace

std::vector<std::string> picture_figures(const std::string& title, const Vector<double>& values,
                                         const Layout& layout, std::optional<Index> channel,
                                         Greys greys) {
  Axes axes = layout.pixel_axes();
  if (axes.size() == 2) {
    const Slice whole = central_slice(values, layout, channel, axes[0], axes[1]);
    return {picture_figure(title, whole.picture, greys, "row", "column")};
  }
  // Of more than three axes, the longest are taken for those of space.
  const auto length = [&](Index axis) { return layout.shape[axis]; };
  while (axes.size() > 3) axes.erase(std::ranges::min_element(axes, {}, length));
  std::vector<std::string> figures;
  for (const auto& [down, across] :
       {std::pair(axes[1], axes[2]), std::pair(axes[0], axes[2]), std::pair(axes[0], axes[1])}) {
    const Slice slice = central_slice(values, layout, channel, down, across);
    figures.push_back(picture_figure(title + ' ' + slice.name, slice.picture, greys,
                                     fmt::format("axis {}", down), fmt::format("axis {}", across)));
  }
  return figures;
}

}  // namespace sparsop::detail::report
