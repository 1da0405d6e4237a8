#include <cmath>

#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

Vector<double> field_with_edge(Index n, Random& random) {
  const Operator fourier = dftn({n, n});
  Vector<Complex> field(n * n);
  fourier.apply(random.normal_vector(n * n), field);
  const Index first_dropped = (n + 39) / 40;
  const auto is_dropped = [&](Index k) {
    return k >= first_dropped && k < first_dropped + (19 * n / 20);
  };
  for (Index k = 0; k < n * n; ++k) {
    if (is_dropped(k % n) || is_dropped(k / n)) field[k] = 0;
  }
  fourier.apply_adjoint(field, field);
  const auto share = [n](Index k) { return static_cast<double>(k + 1) / static_cast<double>(n); };
  return flattened(paint(n, n, [&](Index i, Index j) {
    const bool is_past_edge = share(j) >= (15 * std::pow(share(i) - 0.5, 3)) + 0.4;
    return field[i + (n * j)].real() + (is_past_edge ? 1 : 0);
  }));
}

Instance build_yinyang(Inputs& inputs) {
  const Index n = wavelet_side(inputs, "n");
  const Index m = inputs.parameters.integer("m", 1);
  const Vector<double> field = field_with_edge(n, inputs.random);
  const Operator signs = packed_ensemble(Distribution::bernoulli, m, n * n, inputs.random.bits());
  return {.M = signs / static_cast<double>(n),
          .B = wavelet_basis({n, n}, 2),
          .signal = field,
          .noise = normal_noise(m, inputs.parameters.number("sigma", 0), inputs.random),
          .layout = {n, n}};
}

}  // namespace

Definition yinyang() {
  return {{.id = 603,
           .name = "yinyang",
           .title = "Piecewise smooth field, random signs",
           .description = "A smooth random field with a curved edge, nearly sparse in Haar "
                          "wavelets, seen with noise through a matrix of random signs.",
           .parameters = {{"n", 64, "the picture's side, a multiple of 32"},
                          {"m", 1024, "measurements"},
                          {"sigma", 0.001, "the deviation of the noise in a measurement"}},
           .citations = {cite::random_projections}},
          build_yinyang};
}

}  // namespace sparsop::sparco::detail
