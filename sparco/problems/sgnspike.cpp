#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_sgnspike(const ParameterReader& parameters, Random& random) {
  const auto [m, n, k] = scaled_sizes(parameters);
  return {.M = gaussian(m, n,
                        {.seed = random.bits(), .normalization = Normalization::orthonormal_rows}),
          .x0 = spikes(n, k, random, [&] { return random.sign(); })};
}

}  // namespace

Definition sgnspike() {
  return {{.id = 7,
           .name = "sgnspike",
           .title = "Sign spikes",
           .description = "Spikes of +1 or -1, seen through random orthonormal rows.",
           .parameters = scalable_parameters({.m = 600, .n = 2560, .k = 20})},
          build_sgnspike};
}

}  // namespace sparsop::sparco::detail
