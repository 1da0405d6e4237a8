#include <algorithm>
#include <array>
#include <cmath>

#include <sparsop/sparco/parts/signals.hpp>

namespace sparsop::sparco::detail {

Vector<double> normal_spikes(Index n, Index k, Random& random) {
  return spikes(n, k, random, [&] { return random.normal(); });
}

Vector<double> normal_noise(Index n, double deviation, Random& random) {
  return deviation * random.normal_vector(n);
}

double one_norm_of(const Array& x) { return Space(x.size()).one_norm(x.vector<Complex>()); }

Vector<double> jumps_of(const Vector<double>& signal, HeavisideOptions basis) {
  const Index n = signal.size();
  Vector<double> jumps(n);
  for (Index j = 0; j < n; ++j) {
    jumps[j] = signal[j] - (j > 0 ? signal[j - 1] : 0);
    if (basis.normalized) jumps[j] *= std::sqrt(static_cast<double>(n - j));
  }
  return jumps;
}

Vector<double> cosines_and_spikes(const ParameterReader& parameters, Random& random,
                                  std::initializer_list<std::pair<Index, double>> cosines) {
  const bool random_cosines = parameters.has("c");
  const Index n = parameters.integer("n", random_cosines ? 1 : std::max(cosines).first + 1);
  Vector<double> x0 = Vector<double>::Zero(2 * n);
  x0.tail(n) = normal_spikes(n, parameters.integer("k", 0, n), random);
  if (random_cosines) {
    x0.head(n) = normal_spikes(n, parameters.integer("c", 0, n), random);
  } else {
    for (const auto& [frequency, amplitude] : cosines) x0[frequency] = amplitude;
  }
  x0.head(n) *= std::sqrt(static_cast<double>(n) / 2);  // The DCT's rows have this much less.
  return x0;
}

Vector<double> blocks(Index n) {
  constexpr std::array places{0.10, 0.13, 0.15, 0.23, 0.25, 0.40, 0.44, 0.65, 0.76, 0.78, 0.81};
  constexpr std::array jumps{4.0, -5.0, 3.0, -4.0, 5.0, -4.2, 2.1, 4.3, -3.1, 2.1, -4.2};
  Vector<double> signal = Vector<double>::Zero(n);
  for (Index i = 0; i < n; ++i) {
    // One division, so that a sample on a jump compares equal to it and gets half.
    const double t = static_cast<double>(i + 1) / static_cast<double>(n);
    for (std::size_t q = 0; q < places.size() && places.at(q) <= t; ++q) {
      signal[i] += t == places.at(q) ? jumps.at(q) / 2 : jumps.at(q);
    }
  }
  return signal;
}

std::vector<ParameterInfo> scalable_parameters(Sizes defaults) {
  return {{"m", defaults.m, "measurements"},
          {"n", defaults.n, "signal length"},
          {"k", defaults.k, "spikes"},
          {"scale", 1, "a factor on m, n and k"}};
}

Sizes scaled_sizes(const ParameterReader& parameters) {
  const auto scaled = [&](std::string_view name) {
    const double size = std::round(parameters.number("scale", 0) *
                                   static_cast<double>(parameters.integer(name, 0)));
    require(size <= 0x1p53, "scale makes {} too large: {:g}", name, size);
    return std::max<Index>(1, static_cast<Index>(size));
  };
  const Sizes sizes{.m = scaled("m"), .n = scaled("n"), .k = scaled("k")};
  require(sizes.k <= sizes.n, "k = {} spikes do not fit in n = {} samples", sizes.k, sizes.n);
  return sizes;
}

}  // namespace sparsop::sparco::detail
