#include <cmath>
#include <numbers>

#include <sparsop/base/random.hpp>
#include <sparsop/sparco/stand_ins/painting.hpp>
#include <sparsop/sparco/stand_ins/stand_ins.hpp>

namespace sparsop::sparco::detail {

// The cosine of a phase that grows with the distance from the core. Each point around which the
// phase winds once ends a ridge.
Matrix<double> ridge_pattern(Index n) {
  Random random(703);
  std::vector<Complex> endings(24);
  for (Complex& point : endings) point = {(2 * random.uniform()) - 1, (2 * random.uniform()) - 1};
  return paint(n, n, [&](Index i, Index j) {
    const Complex point(grid_point(-1, 1, n, j), grid_point(-1, 1, n, i));
    const double x = point.real() - 0.1 + (0.2 * std::sin(1.5 * point.imag()));
    double phase = 105 * std::hypot(x, 0.8 * (point.imag() - 0.05));
    for (std::size_t k = 0; k < endings.size(); ++k) {
      phase += (k % 2 == 0 ? 1 : -1) * std::arg(point - endings[k]);
    }
    const double pressure = std::exp(-std::pow(std::abs(point) / 1.15, 6));
    const double ink = 0.5 * pressure * (1 + std::tanh(1.5 * std::cos(phase)));
    return as_grey_level(0.88 - (0.45 * ink) + (0.025 * random.normal()));
  });
}

// Ricker wavelets along the hyperbolas of reflections from ever deeper and faster layers.
Matrix<double> curved_events(Index samples, Index traces) {
  constexpr int layers = 26;
  Random random(901);
  Matrix<double> record = Matrix<double>::Zero(samples, traces);
  for (int layer = 0; layer < layers; ++layer) {
    const double depth = (layer + (0.8 * random.uniform())) / layers;
    const double apex_time = 0.06 + (0.88 * depth);
    const double apex = 0.03 + (0.1 * depth * random.uniform());
    const double slowness = 1.05 - (0.25 * depth);
    const double strength =
        (layer % 2 == 0 ? 9 : -9) * (0.3 + (0.7 * random.uniform())) / (1 + (7 * depth));
    record += paint(samples, traces, [&](Index i, Index j) {
      const double offset = grid_point(-1, 1, traces, j) - apex;
      const double bend = 0.2 + (0.4 * depth);
      const double arrival = apex_time - bend + std::hypot(bend, 1.15 * slowness * offset);
      const double lag = std::pow((grid_point(0, 1, samples, i) - arrival) / 0.0115, 2);
      return strength * std::exp(-std::pow(offset / 0.85, 6)) * (1 - (2 * lag)) * std::exp(-lag);
    });
  }
  return record;
}

}  // namespace sparsop::sparco::detail
