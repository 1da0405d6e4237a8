#include <algorithm>

#include <sparsop/report/layout.hpp>

namespace sparsop::detail::report {

Axes Layout::pixel_axes() const {
  Axes axes;
  for (Index axis = 0; axis < std::ssize(shape); ++axis) {
    if (axis != channel_axis) axes.push_back(axis);
  }
  for (Index i = std::ssize(axes) - 1; i >= 0 && axes.size() > 2; --i) {
    if (shape[axes[i]] == 1) axes.erase(axes.begin() + i);
  }
  return axes;
}

bool Layout::is_picture() const {
  const Axes axes = pixel_axes();
  return axes.size() >= 2 && (channel_axis || shape[axes.back()] > 1) &&
         std::ranges::count(shape, 0) == 0;
}

Shape Layout::picture_shape() const {
  Shape lengths;
  for (const Index axis : pixel_axes()) lengths.push_back(shape[axis]);
  lengths.back() *= parts;
  if (channel_axis) lengths.push_back(channels());
  return lengths;
}

Vector<double> shown_values(const Array& signal) {
  if (!signal.is_complex()) return signal.vector();
  return signal.vector<Complex>().unaryExpr([](Complex value) { return std::abs(value); });
}

Array pixels_of(const Array& signal, const Layout& layout) {
  Array pixels = shown_values(signal);
  if (const std::optional<Index> axis = layout.channel_axis) {
    const Axis channels = axis_of("the channels", layout.shape, *axis);
    pixels = std::move(pixels)
                 .reshaped({channels.inner, channels.length_in, channels.outer * layout.parts})
                 .transposed({0, 2, 1});
  }
  return std::move(pixels).reshaped(layout.picture_shape());
}

Greys greys_for(const Vector<double>& values) {
  const double low = values.minCoeff();
  const double high = values.maxCoeff();
  if (low >= -0.1 && high <= 1.1 && high >= 0.5) return {};
  const double reach = std::max(-low, high);
  if (reach == 0) return {};
  if (std::min(-low, high) > reach / 4 || low == high) return {-reach, reach};
  return {low, high};
}

}  // namespace sparsop::detail::report
