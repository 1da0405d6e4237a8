// Signals and sizes that several problems share.
#pragma once

#include <initializer_list>
#include <utility>

#include <sparsop/operators/filters/heaviside.hpp>
#include <sparsop/sparco/definition.hpp>

namespace sparsop::sparco::detail {

/// A vector of length n with draw() at k random positions.
template <class Draw>
auto spikes(Index n, Index k, Random& random, Draw draw) {
  auto values = Vector<decltype(draw())>::Zero(n).eval();
  for (const Index position : random.positions(n, k)) values[position] = draw();
  return values;
}

Vector<double> normal_spikes(Index n, Index k, Random& random);

Vector<double> normal_noise(Index n, double deviation, Random& random);

double one_norm_of(const Array& x);

/// The coefficients of a signal in the Heaviside basis.
Vector<double> jumps_of(const Vector<double>& signal, HeavisideOptions basis = {});

/// The coefficients (a, e) of cosines plus k normal spikes, in the dictionary [DCT', I]. a holds
/// the listed (frequency, amplitude) pairs or, if the parameter c is set, c random ones.
Vector<double> cosines_and_spikes(const ParameterReader& parameters, Random& random,
                                  std::initializer_list<std::pair<Index, double>> cosines);

/// The Blocks signal of Donoho and Johnstone: piecewise constant, with eleven jumps.
Vector<double> blocks(Index n);

/// Measurements, length and spikes of a compressed-sensing problem.
struct Sizes {
  Index m = 0;
  Index n = 0;
  Index k = 0;
};

/// Declares the parameters m, n, k and scale, with these defaults.
std::vector<ParameterInfo> scalable_parameters(Sizes defaults);
/// Each of m, n and k as max(1, round(scale * itself)).
Sizes scaled_sizes(const ParameterReader& parameters);

}  // namespace sparsop::sparco::detail
