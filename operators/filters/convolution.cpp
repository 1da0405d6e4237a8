#include <algorithm>
#include <numeric>

#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/filters/filter.hpp>

namespace sparsop {
namespace detail {
namespace {

/// The outputs j = first, ..., first + count - 1 along one axis.
struct KeptOutputs {
  Index first;
  Index count;
};

KeptOutputs kept_outputs(ConvolutionMode mode, Index n, Index taps, Index origin) {
  if (mode == ConvolutionMode::full) {
    const Index first = std::min<Index>(0, -origin);
    return {first, n + std::max<Index>(0, taps - 1 - origin) - first};
  }
  if (mode != ConvolutionMode::valid) return {0, n};
  require(taps <= n, "convolution: no output is valid for a kernel of length {} on {} samples",
          taps, n);
  return {taps - 1 - origin, n - taps + 1};
}

StencilAxis convolved_axis(ConvolutionMode mode, Index n, Index taps, Index origin) {
  constexpr Index farthest = Index{1} << 53;
  require(origin > -farthest && origin < farthest && n < farthest,
          "convolution: the origin {} or the length {} is too large", origin, n);
  if (mode == ConvolutionMode::same) origin += taps / 2;
  const auto [first, count] = kept_outputs(mode, n, taps, origin);
  return {.taps = taps, .in = n, .out = count, .lag = -origin - first};
}

const char* word_for(ConvolutionMode mode) {
  return convolution_modes.at(static_cast<std::size_t>(mode));
}

const char* word_for(ConvolutionBoundary boundary) {
  return convolution_boundaries.at(static_cast<std::size_t>(boundary));
}

ConvolutionBoundary boundary_for(ConvolutionMode mode, std::optional<ConvolutionBoundary> given) {
  const auto usual =
      mode == ConvolutionMode::cyclic ? ConvolutionBoundary::periodic : ConvolutionBoundary::zero;
  const ConvolutionBoundary boundary = given.value_or(usual);
  require(boundary == usual || mode == ConvolutionMode::same,
          "convolution: the mode '{}' cannot have the boundary '{}'; the mode 'same' takes any",
          word_for(mode), word_for(boundary));
  return boundary;
}

/// The kernel's length along each of `count` axes of the shape. A vector may lie either way for one
/// axis, and is a column for two.
Shape kernel_lengths(const Array& kernel, const Shape& shape, std::size_t count) {
  Shape lengths = kernel.shape();
  if (count == 1 && std::ranges::max(lengths) == kernel.size()) return {kernel.size()};
  if (count == 2 && kernel.is_flat()) return {kernel.size(), 1};
  require(lengths.size() == count,
          "convolution: a kernel of {} does not have one axis for each of the {} convolved in an "
          "array of {}{}",
          shape_text(lengths), count, shape_text(shape),
          lengths.size() < count ? "; choose its axes with the argument axes" : "");
  return lengths;
}

/// The taps, with the kernel's axes in the order that they have in the array.
Vector<Complex> taps_in_order(const Array& kernel, const Shape& lengths, const Axes& axes) {
  Axes order(axes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Index k) { return axes[k]; });
  return kernel.reshaped(lengths).transposed(order).vector<Complex>();
}

}  // namespace

ConvolutionNOptions for_axes(std::size_t count, const ConvolutionOptions& options) {
  require(count == 2 || options.origin[1] == 0,
          "convolution: the origin of a signal's kernel is one number");
  return {.mode = options.mode,
          .boundary = options.boundary,
          .origin = {options.origin.data(), options.origin.data() + count},
          .method = options.method};
}

}  // namespace detail

Operator convolutionn(const Shape& shape, const Array& kernel, const ConvolutionNOptions& options) {
  using namespace detail;
  checked_size("convolution", shape);
  entry_count("convolution", shape);
  require(kernel.size() > 0, "convolution: the kernel is empty");
  require_finite("convolution: the kernel", kernel);
  const Axes axes = chosen_axes("convolution", shape, options.axes);
  const Shape lengths = kernel_lengths(kernel, shape, axes.size());
  const Shape origin = options.origin.empty() ? Shape(axes.size()) : options.origin;
  require(origin.size() == axes.size(),
          "convolution: the origin {} needs a value for each axis of the kernel, which is {}",
          shape_text(origin), shape_text(lengths));
  const ConvolutionMode mode =
      options.mode.value_or(options.boundary ? ConvolutionMode::same : ConvolutionMode::full);

  Stencil stencil{.taps = taps_in_order(kernel, lengths, axes),
                  .is_complex = kernel.is_complex(),
                  .boundary = boundary_for(mode, options.boundary)};
  for (const Index n : shape) stencil.axes.push_back({.in = n, .out = n, .is_batch = true});
  for (std::size_t k = 0; k < axes.size(); ++k)
    stencil.axes[axes[k]] = convolved_axis(mode, shape[axes[k]], lengths[k], origin[k]);
  checked_size("convolution", stencil.shape(&StencilAxis::out));

  std::string settings = word_for(mode);
  if (mode == ConvolutionMode::same) settings += fmt::format(", {}", word_for(stencil.boundary));
  return filter_operator(fmt::format("convolution({}, kernel {}, {}{})", shape_text(shape),
                                     shape_text(lengths), settings, axes_text(options.axes)),
                         stencil, options.method);
}

}  // namespace sparsop
