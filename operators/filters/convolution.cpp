#include <algorithm>
#include <cmath>

#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/filters/stencil.hpp>

namespace sparsop::detail {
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

}  // namespace

Operator convolution_of(const Shape& shape, const Array& kernel,
                        const ConvolutionOptions& options) {
  constexpr std::array mode_names{"full", "truncated", "cyclic", "valid"};
  constexpr Index farthest = Index{1} << 53;
  checked_size("convolution", shape);
  require(kernel.size() > 0, "convolution: the kernel is empty");
  require_finite("convolution: the kernel", kernel);
  Stencil stencil{.taps = kernel.matrix<Complex>(),
                  .is_complex = kernel.is_complex(),
                  .in = {shape[0], shape.size() > 1 ? shape[1] : 1},
                  .periodic = options.mode == ConvolutionMode::cyclic};
  Shape kernel_shape{kernel.rows(), kernel.cols()};
  if (shape.size() == 1) {
    require(kernel.rows() == 1 || kernel.cols() == 1,
            "convolution: a signal needs a vector as its kernel, not a {} x {} matrix",
            kernel.rows(), kernel.cols());
    require(options.origin[1] == 0, "convolution: the origin of a signal's kernel is one number");
    stencil.taps.resize(kernel.size(), 1);
    kernel_shape = {kernel.size()};
  }
  for (const std::size_t axis : {0, 1}) {
    const Index origin = options.origin.at(axis);
    require(origin > -farthest && origin < farthest && stencil.in[axis] < farthest,
            "convolution: the origin {} or the length {} is too large", origin, stencil.in[axis]);
    const auto [first, count] =
        kept_outputs(options.mode, stencil.in[axis], stencil.length(axis), origin);
    stencil.out[axis] = count;
    stencil.lag[axis] = -origin - first;
  }
  checked_product("convolution", stencil.out[0], stencil.out[1]);
  return filter_operator(
      fmt::format("convolution({}, kernel {}, {})", shape_text(shape), shape_text(kernel_shape),
                  mode_names.at(static_cast<std::size_t>(options.mode))),
      stencil, options.method);
}

}  // namespace sparsop::detail
