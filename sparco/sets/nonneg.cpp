// Nonnegative coefficients: the thesis's Table 7.10.
#include <algorithm>
#include <cmath>

#include <sparsop/solvers/objective/gauges/sign_restricted.hpp>
#include <sparsop/sparco/parts/ensembles.hpp>
#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_nonnegative_spikes(Inputs& inputs) {
  const Index n = inputs.parameters.integer("n", 1);
  const Operator A = partial_dct(inputs.parameters.integer("m", 1, n), n, inputs.random);
  const Vector<double> x0 = spikes(n, inputs.parameters.integer("k", 0, n), inputs.random,
                                   [&] { return std::abs(inputs.random.normal()); });
  Instance instance = with_noise(A, x0, inputs);
  instance.gauge = NonNegative();
  return instance;
}

Definition nonnegative_spikes(int number, Sizes sizes, double noise, double allowance) {
  return {{.id = 1200 + number,
           .name = fmt::format("nonnegn{:02}", number),
           .title = fmt::format("{} positive spikes from {} rows of the DCT", sizes.k, sizes.m),
           .description =
               "The moduli of normal spikes, seen with noise through random rows of the DCT.",
           .parameters = and_noise({{"m", sizes.m, "measurements"},
                                    {"n", sizes.n, "signal length"},
                                    {"k", sizes.k, "spikes"}},
                                   noise, allowance),
           .citations = {cite::thesis}},
          build_nonnegative_spikes};
}

Instance build_massspec(Inputs& inputs) {
  constexpr Index channels = 82;
  constexpr Index compounds = 438;
  inputs.mark_as_stand_in();
  Random& random = inputs.random;
  // Fragments cluster below the multiples of 14, the mass of CH2, so the spectra are much alike.
  Matrix<double> spectra = Matrix<double>::Zero(channels, compounds);
  for (Index j = 0; j < compounds; ++j) {
    for (int peak = 0; peak < 20; ++peak) {
      const Index cluster = 14 * (1 + random.below(6));
      const Index offset = random.below(1 + random.below(14));
      spectra(std::min(cluster - offset, channels - 1), j) += std::pow(random.uniform(), 6);
    }
    spectra.col(j) /= spectra.col(j).maxCoeff();
  }
  const Vector<double> mixture = spikes(compounds, inputs.parameters.integer("k", 1, compounds),
                                        random, [&] { return random.uniform(); });
  Instance instance = with_noise(matrix(std::move(spectra)), mixture / mixture.sum(), inputs);
  instance.gauge = NonNegative();
  return instance;
}

}  // namespace

std::vector<Definition> nonneg_set() {
  return {nonnegative_spikes(1, {100, 256, 10}, 0.01, 1.02),
          nonnegative_spikes(2, {500, 8192, 200}, 0.001, 0.9),
          nonnegative_spikes(3, {1500, 8192, 200}, 0.001, 0.9),
          nonnegative_spikes(4, {500, 8192, 100}, 0.001, 0.9),
          nonnegative_spikes(5, {500, 8192, 10}, 0.001, 0.9),
          nonnegative_spikes(6, {500, 8192, 100}, 0.05, 0.9),
          {{.id = 1207,
            .name = "massspec",
            .title = "A mixture of mass spectra",
            .description =
                "The shares of a few of 438 compounds, from the spectrum of their mixture on 82 "
                "channels. The thesis's spectra are not given, so this is always a stand-in.",
            .parameters = and_noise({{"k", 12, "compounds in the mixture"}}, 0.012, 1),
            .citations = {cite::thesis}},
           build_massspec}};
}

}  // namespace sparsop::sparco::detail
