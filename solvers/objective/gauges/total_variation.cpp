#include <sparsop/solvers/objective/gauges/gauge.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

namespace sparsop {
namespace {

/// The sum of the lengths of the differences of each pixel, whose channels lie along one axis.
Gauge norm_over_channels(const detail::Axis& channels, Index directions, const Array& weights) {
  // With the channels last, a pixel's differences are one row of a matrix.
  if (channels.outer == 1) return JointNorm(channels.length_in * directions, weights);
  std::vector<Index> pixels;
  pixels.reserve(channels.inner * channels.length_in * channels.outer * directions);
  for (Index slab = 0; slab < channels.outer * directions; ++slab) {
    for (Index k = 0; k < channels.inner * channels.length_in; ++k)
      pixels.push_back((k % channels.inner) + (slab % channels.outer * channels.inner));
  }
  return GroupNorm(pixels, weights);
}

}  // namespace

Gauge detail::variation_of(const Operator& gradient, Index directions,
                           const VariationOptions& options) {
  Shape shape = gradient.output_shape();
  if (shape.size() > 1 && directions > 1) shape.pop_back();
  Axis channels{.inner = gradient.rows() / directions, .length_in = 1};
  if (options.channel_axis) {
    require(!gradient.range().is_flat(), "total_variation: {} has no shape, so it has no channels",
            short_name(gradient));
    const Index axis = chosen_axes("total_variation", shape, {*options.channel_axis}).front();
    channels = axis_of("total_variation", shape, axis);
  }
  if (!options.isotropic) {
    // Each direction counts as further pixels.
    channels.outer *= directions;
    const Array weights = options.weights.vector().replicate(directions, 1);
    if (channels.length_in > 1)
      return {norm_over_channels(channels, 1, weights), gradient, "tv", "tv"};
    return {weights.size() == 0 ? Gauge() : WeightedOneNorm(weights), gradient, "tv", "tv"};
  }
  return {norm_over_channels(channels, directions, options.weights), gradient, "tv", "tv"};
}

Gauge total_variation(const Operator& gradient, const VariationOptions& options) {
  const Index pixels = gradient.domain().total();
  const Index rows = gradient.range().total();
  require(pixels > 0 && rows > 0 && rows % pixels == 0,
          "total_variation: {} is {} x {}, but a gradient has one row for each pixel and axis",
          detail::short_name(gradient), rows, pixels);
  return detail::variation_of(gradient, rows / pixels, options);
}

}  // namespace sparsop
