// Several measurement vectors whose coefficients share their nonzero rows: the thesis's Table 7.8.
#include <cmath>
#include <numbers>

#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>
#include <sparsop/sparco/parts/ensembles.hpp>
#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_shared_support(Inputs& inputs) {
  const Index n = inputs.parameters.integer("n", 1);
  const Index vectors = inputs.parameters.integer("vectors", 1);
  const Operator A = gaussian(inputs.parameters.integer("m", 1), n, {.seed = inputs.random.bits()});
  Matrix<double> x0 = Matrix<double>::Zero(n, vectors);
  for (const Index row : inputs.random.positions(n, inputs.parameters.integer("k", 0, n))) {
    for (Index j = 0; j < vectors; ++j) x0(row, j) = inputs.random.normal();
  }
  Instance instance = with_noise(A, x0, inputs);
  instance.gauge = JointNorm(vectors);
  return instance;
}

Definition shared_support(int id, const char* name, Sizes sizes, Index vectors, double noise,
                          double allowance) {
  return {
      {.id = id,
       .name = name,
       .title = fmt::format("{} vectors that share {} rows", vectors, sizes.k),
       .description = "Normal entries in a few rows, seen with noise through a Gaussian matrix.",
       .parameters = and_noise({{"m", sizes.m, "measurements in each vector"},
                                {"n", sizes.n, "rows of x"},
                                {"k", sizes.k, "nonzero rows"},
                                {"vectors", vectors, "measurement vectors"}},
                               noise, allowance),
       .citations = {cite::thesis}},
      build_shared_support};
}

/// Point i of n, spread evenly over the unit disc.
Complex sunflower(Index i, Index n) {
  const auto place = static_cast<double>(i);
  return std::polar(std::sqrt((place + 0.5) / static_cast<double>(n)),
                    2 * std::numbers::pi * std::numbers::phi * place);
}

// The signal puts each source at the nearest direction of the grid. What that misses is the noise.
Instance build_telescope(Inputs& inputs) {
  constexpr Index sensors = 80;
  constexpr Index directions = 109;
  constexpr Index vectors = 2;
  inputs.mark_as_stand_in();
  // A direction is given by its projection on the plane of the sensors.
  const auto response = [](Index sensor, Complex direction) {
    constexpr double radius_in_wavelengths = 2;
    const double delay = std::real(std::conj(sunflower(sensor, sensors)) * direction);
    return std::polar(1.0, 2 * std::numbers::pi * radius_in_wavelengths * delay);
  };
  Matrix<Complex> entries(sensors, directions);
  for (Index i = 0; i < entries.size(); ++i)
    entries(i) = response(i % sensors, sunflower(i / sensors, directions));

  Matrix<Complex> signal = Matrix<Complex>::Zero(directions, vectors);
  Matrix<Complex> noise = Matrix<Complex>::Zero(sensors, vectors);
  for (Index source = 0; source < inputs.parameters.integer("k", 0, directions); ++source) {
    const Complex direction = 0.9 * sunflower(inputs.random.below(10'000), 10'000);
    const auto distance = [&](Index k) { return std::abs(sunflower(k, directions) - direction); };
    const Index nearest = std::ranges::min(slice(0, directions).indices(), {}, distance);
    for (Index j = 0; j < vectors; ++j) {
      const Complex amplitude{inputs.random.normal() / 2, inputs.random.normal() / 2};
      signal(nearest, j) += amplitude;
      for (Index i = 0; i < sensors; ++i)
        noise(i, j) += amplitude * (response(i, direction) - entries(i, nearest));
    }
  }
  return {.M = matrix(std::move(entries)),
          .signal = signal,
          .noise = noise,
          .sigma = 3,
          .gauge = JointNorm(vectors)};
}

}  // namespace

std::vector<Definition> joint_set() {
  return {
      shared_support(1101, "mmv1a", {60, 100, 12}, 5, 0.01, 1),
      shared_support(1102, "mmv1d", {200, 400, 20}, 5, 0.01, 1.2),
      shared_support(1103, "mmv1e", {200, 400, 20}, 10, 0.02, 1),
      shared_support(1104, "mmv1f", {300, 800, 50}, 3, 0.01, 0.9),
      {{.id = 1105,
        .name = "telescope",
        .title = "Sources seen by an array of sensors",
        .description =
            "80 sensors see sources that lie between the 109 directions of a grid, at two moments. "
            "The layout of the thesis's array is not given, so this is always a stand-in.",
        .is_complex = true,
        .parameters = {{"k", 8, "sources"}},
        .citations = {cite::thesis}},
       build_telescope}};
}

}  // namespace sparsop::sparco::detail
