#include <cmath>
#include <vector>

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/leaves/restriction.hpp>
#include <sparsop/operators/transforms/dct.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_jitter(const ParameterReader& parameters, Random& random) {
  const Index n = parameters.integer("n", 1);
  const Index spacing = parameters.integer("gamma", 1);
  const double width = parameters.number(parameters.has("xi") ? "xi" : "gamma", 0);
  const Vector<double> x0 = normal_spikes(n, parameters.integer("k", 0, n), random);
  std::vector<Index> samples;
  for (Index point = 0; point < n; point += spacing) {
    const double shift = std::round(width * (random.uniform() - 0.5));
    samples.push_back((point + n + static_cast<Index>(std::fmod(shift, n))) % n);
  }
  return {.M = restriction(n, samples), .B = adjoint(dct(n)), .x0 = x0};
}

}  // namespace

Definition jitter() {
  return {{.id = 902,
           .name = "jitter",
           .title = "Jittered undersampling",
           .description = "A few cosines, sampled at points moved at random off a coarse grid.",
           .parameters = {{"n", 1000, "signal length"},
                          {"k", 3, "cosines"},
                          {"gamma", 5, "spacing of the grid"},
                          {"xi", {}, "width of the jitter; gamma if unset"}}},
          build_jitter};
}

}  // namespace sparsop::sparco::detail
