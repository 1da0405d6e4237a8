#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/operators/transforms/dct.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_gcosspike(const ParameterReader& parameters, Random& random) {
  const Vector<double> x0 =
      cosines_and_spikes(parameters, random, {{3, 2.0}, {9, 3.0}, {20, -1.0}});
  const Index n = x0.size() / 2;
  return {.M = gaussian(parameters.integer("m", 1), n,
                        {.seed = random.bits(), .normalization = Normalization::unit_columns}),
          .B = hcat(adjoint(dct(n)), eye(n)),
          .x0 = x0};
}

}  // namespace

Definition gcosspike() {
  return {{.id = 5,
           .name = "gcosspike",
           .title = "Cosines and spikes, Gaussian measurements",
           .description = "Three cosines plus normal spikes, sparse in [DCT', I], seen through a "
                          "Gaussian matrix with unit columns.",
           .parameters = {{"m", 300, "measurements"},
                          {"n", 1024, "signal length"},
                          {"k", 60, "spikes"},
                          {"c", {}, "random cosines, in place of the fixed ones"}}},
          build_gcosspike};
}

}  // namespace sparsop::sparco::detail
