#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_gausspike(const ParameterReader& parameters, Random& random) {
  const auto [m, n, k] = scaled_sizes(parameters);
  return {.M = gaussian(m, n, {.seed = random.bits()}), .x0 = normal_spikes(n, k, random)};
}

}  // namespace

Definition gausspike() {
  return {{.id = 11,
           .name = "gausspike",
           .title = "Gaussian spikes",
           .description = "Normal spikes, seen through an unscaled Gaussian matrix.",
           .parameters = scalable_parameters({.m = 256, .n = 1024, .k = 32})},
          build_gausspike};
}

}  // namespace sparsop::sparco::detail
