// Spectral factorisation, as in chapter 6 of Daubechies' "Ten Lectures on Wavelets". With K
// vanishing moments, |H|^2 = 2 (1 - y)^K P(y) in y = sin^2(w/2), where P(y) = sum_{j<K} C(K-1+j, j)
// y^j.
#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include <sparsop/base/error.hpp>
#include <sparsop/operators/multiscale/daubechies.hpp>

namespace sparsop {
namespace {

using Wide = long double;
using WideComplex = std::complex<Wide>;

WideComplex unit_root(Wide turns) {
  return std::polar<Wide>(1, 2 * std::numbers::pi_v<Wide> * turns);
}

/// P(y) over its leading coefficient.
WideComplex monic_value(Index moments, WideComplex y) {
  WideComplex value = 1;
  Wide coefficient = 1;
  for (Index j = moments - 1; j >= 1; --j) {
    coefficient *= static_cast<Wide>(j) / static_cast<Wide>(moments - 1 + j);
    value = (value * y) + coefficient;
  }
  return value;
}

/// All the roots of P at once, by the Weierstrass iteration.
std::vector<WideComplex> polynomial_roots(Index moments) {
  constexpr int sweeps = 200;
  std::vector<WideComplex> roots;
  for (Index k = 1; k < moments; ++k) {
    roots.push_back(Wide{0.4} *
                    unit_root((static_cast<Wide>(k) + Wide{0.3}) / static_cast<Wide>(moments - 1)));
  }
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (WideComplex& root : roots) {
      WideComplex slope = 1;
      for (const WideComplex& other : roots) {
        if (&other != &root) slope *= root - other;
      }
      root -= monic_value(moments, root) / slope;
    }
  }
  return roots;
}

/// The zeros of H other than -1. Each root y gives a pair z, 1/z through z + 1/z = 2 - 4y.
std::vector<WideComplex> filter_zeros(Index moments, Phase phase) {
  std::vector<WideComplex> zeros = polynomial_roots(moments);
  for (WideComplex& zero : zeros) {
    const WideComplex mean = Wide{1} - (Wide{2} * zero);
    zero = mean + std::sqrt((mean * mean) - Wide{1});
    if (std::abs(zero) > 1) zero = Wide{1} / zero;
  }
  // By increasing modulus, in groups of a real zero or a conjugate pair.
  std::ranges::sort(zeros, {}, [](WideComplex zero) { return std::abs(zero); });
  bool outside = phase == Phase::max;
  for (std::size_t first = 0; first < zeros.size();) {
    const std::size_t end = first + (std::abs(zeros[first].imag()) < 1e-6 ? 1 : 2);
    for (; first < std::min(end, zeros.size()); ++first) {
      if (outside) zeros[first] = Wide{1} / zeros[first];
    }
    if (phase == Phase::mid) outside = !outside;
  }
  return zeros;
}

}  // namespace

// Multiplying the factors out would cancel many digits. Their product is accurate on the unit
// circle, so the taps are taken as the inverse DFT of its values there.
Vector<double> daubechies_filter(Index taps, Phase phase) {
  require(taps >= 2 && taps % 2 == 0 && taps <= max_daubechies_taps,
          "wavelet: the number of taps must be even and from 2 to {}, got {}", max_daubechies_taps,
          taps);
  std::vector<WideComplex> zeros = filter_zeros(taps / 2, phase);
  zeros.resize(taps - 1, -1);
  const auto root = [&](Index k) {
    return unit_root(static_cast<Wide>(k % taps) / static_cast<Wide>(taps));
  };
  std::vector<WideComplex> response(taps, std::numbers::sqrt2_v<Wide>);
  for (Index k = 0; k < taps; ++k) {
    for (const WideComplex& zero : zeros) response[k] *= (root(k) - zero) / (Wide{1} - zero);
  }
  Vector<double> filter(taps);
  for (Index power = 0; power < taps; ++power) {
    Wide sum = 0;
    for (Index k = 0; k < taps; ++k) sum += (response[k] * std::conj(root(k * power))).real();
    filter[taps - 1 - power] = static_cast<double>(sum / static_cast<Wide>(taps));
  }
  return filter;
}

}  // namespace sparsop
