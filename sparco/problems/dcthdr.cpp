#include <algorithm>
#include <cmath>

#include <sparsop/operators/algebra/indexing.hpp>
#include <sparsop/operators/transforms/dct.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_dcthdr(const ParameterReader& parameters, Random& random) {
  const Index n = parameters.integer("n", 1);
  const Index m = parameters.integer("m", 1, n);
  const Index k = parameters.integer("k", 0, n);
  const double dynamic_range = parameters.number("scale", 1);
  const auto last = static_cast<double>(std::max<Index>(k - 1, 1));
  double q = 0;
  const auto next_spike = [&] { return random.sign() * std::pow(dynamic_range, 1 - (q++ / last)); };
  return {.M = restrict_rows(dct(n), random.positions(n, m)),
          .x0 = spikes(n, k, random, next_spike)};
}

}  // namespace

Definition dcthdr() {
  return {{.id = 12,
           .name = "dcthdr",
           .title = "High dynamic range, partial DCT",
           .description = "Spikes whose sizes fall geometrically from scale to 1, seen through "
                          "random rows of the DCT.",
           .parameters = {{"m", 2000, "measurements"},
                          {"n", 8192, "signal length"},
                          {"k", 300, "spikes"},
                          {"scale", 1000, "dynamic range"}}},
          build_dcthdr};
}

}  // namespace sparsop::sparco::detail
