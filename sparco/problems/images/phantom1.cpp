#include <sparsop/base/memory.hpp>
#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_phantom1(Inputs& inputs) {
  const Index n = wavelet_side(inputs, "n");
  sparsop::detail::require_memory("phantom1", 64 * static_cast<double>(n) * static_cast<double>(n));
  return {.M = rows_of(dftn({n, n}), radial_lines(n, inputs.parameters.integer("l", 1, 100 * n))),
          .B = wavelet_basis({n, n}, 2),
          .signal = shepp_logan(n),
          .layout = {n, n},
          .optimal_one_norm = inputs.at_defaults(202.695346)};
}

}  // namespace

Definition phantom1() {
  return {{.id = 501,
           .name = "phantom1",
           .title = "Shepp-Logan phantom from radial lines",
           .description = "The phantom, sparse in Haar wavelets, from its spectrum along a few "
                          "lines. Basis pursuit does not recover it.",
           .is_complex = true,
           .parameters = {{"n", 64, "the picture's side, a multiple of 32"}, {"l", 22, "lines"}},
           .citations = {cite::incomplete_frequencies}},
          build_phantom1};
}

}  // namespace sparsop::sparco::detail
