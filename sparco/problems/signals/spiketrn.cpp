#include <cmath>
#include <numbers>

#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

/// The wavelet from the peak of its first side lobe on, scaled to 1 at that peak.
Vector<double> causal_wavelet(Index n) {
  constexpr double width = 0.05;
  const auto value_at = [n](Index j) {
    const double squared = std::pow(grid_point(-1, 1, n, j) / width, 2);
    return (squared - 1) * std::exp(-squared / 2);
  };
  const Index first =
      std::lround(static_cast<double>(n - 1) * (1 - (std::numbers::sqrt3 * width)) / 2);
  Vector<double> kernel(n - first);
  for (Index q = 0; q < kernel.size(); ++q) kernel[q] = value_at(first + q) / value_at(first);
  return kernel;
}

Instance build_spiketrn(Inputs& inputs) {
  const Index n = inputs.parameters.integer("n", 2);
  const Vector<double> x0 = spikes(n, inputs.parameters.integer("k", 0, n), inputs.random, [&] {
    const double sign = inputs.random.sign();
    return sign * (0.1 + std::abs(inputs.random.normal()));
  });
  return {.M = convolution(n, causal_wavelet(n), {.mode = ConvolutionMode::truncated}),
          .x0 = x0,
          .optimal_one_norm = inputs.at_defaults(one_norm_of(x0))};
}

}  // namespace

Definition spiketrn() {
  return {{.id = 903,
           .name = "spiketrn",
           .title = "Spike train deconvolution",
           .description =
               "Spikes convolved with a causal wavelet, the second derivative of a Gaussian.",
           .parameters = {{"n", 1024, "signal length"}, {"k", 12, "spikes"}}},
          build_spiketrn};
}

}  // namespace sparsop::sparco::detail
