#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/transforms/dct.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_cosspike(const ParameterReader& parameters, Random& random) {
  const Vector<double> x0 = cosines_and_spikes(parameters, random, {{4, 4.0}, {12, 2.0}});
  const Index n = x0.size() / 2;
  return {.B = hcat(adjoint(dct(n)), eye(n)), .x0 = x0};
}

}  // namespace

Definition cosspike() {
  return {{.id = 3,
           .name = "cosspike",
           .title = "Cosines and spikes",
           .description = "Two cosines plus normal spikes, to be separated in [DCT', I].",
           .parameters = {{"n", 1024, "signal length"},
                          {"k", 120, "spikes"},
                          {"c", {}, "random cosines, in place of the fixed ones"}}},
          build_cosspike};
}

}  // namespace sparsop::sparco::detail
