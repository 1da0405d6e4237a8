#include <cmath>
#include <numeric>
#include <utility>

#include <sparsop/base/error.hpp>
#include <sparsop/base/memory.hpp>
#include <sparsop/base/random.hpp>

namespace sparsop {
namespace {

std::uint64_t mix(std::uint64_t z) {
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31U);
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}

std::uint64_t Random::bits() { return mix(state_ += 0x9e3779b97f4a7c15U); }

double Random::uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

double Random::sign() { return (bits() >> 63U) == 0 ? 1.0 : -1.0; }

// Marsaglia's polar method: a point of the unit disc gives two normals.
double Random::normal() {
  if (spare_normal_) {
    const double spare = *spare_normal_;
    spare_normal_.reset();
    return spare;
  }
  while (true) {
    const double u = (2 * uniform()) - 1;
    const double v = (2 * uniform()) - 1;
    const double s = (u * u) + (v * v);
    if (s > 0 && s < 1) {
      const double scale = std::sqrt(-2 * std::log(s) / s);
      spare_normal_ = v * scale;
      return u * scale;
    }
  }
}

Index Random::below(Index n) {
  require(n >= 1, "Random::below: n must be at least 1, got {}", n);
  const auto range = static_cast<std::uint64_t>(n);
  const std::uint64_t biased = -range % range;  // 2^64 mod n draws would favour small values.
  std::uint64_t draw = bits();
  while (draw < biased) draw = bits();
  return static_cast<Index>(draw % range);
}

// The first k steps of a Fisher-Yates shuffle.
std::vector<Index> Random::positions(Index n, Index k) {
  require(k >= 0 && k <= n, "cannot choose {} distinct positions out of {}", k, n);
  detail::require_memory("the shuffle of the positions", 8 * static_cast<double>(n));
  std::vector<Index> all(n);
  std::iota(all.begin(), all.end(), 0);
  for (Index i = 0; i < k; ++i) std::swap(all[i], all[i + below(n - i)]);
  return {all.begin(), all.begin() + k};
}

}  // namespace sparsop
