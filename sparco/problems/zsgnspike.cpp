#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_zsgnspike(const ParameterReader& parameters, Random& random) {
  const auto [m, n, k] = scaled_sizes(parameters);
  return {.M = gaussian(m, n,
                        {.seed = random.bits(), .normalization = Normalization::orthonormal_rows}),
          .x0 = spikes(n, k, random, [&] { return Complex{random.sign(), random.sign()}; })};
}

}  // namespace

Definition zsgnspike() {
  return {{.id = 8,
           .name = "zsgnspike",
           .title = "Complex sign spikes",
           .description = "Spikes whose real and imaginary parts are +1 or -1, seen through real "
                          "random orthonormal rows.",
           .is_complex = true,
           .parameters = scalable_parameters({.m = 600, .n = 2560, .k = 20})},
          build_zsgnspike};
}

}  // namespace sparsop::sparco::detail
