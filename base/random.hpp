#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop {

/// Random numbers that depend on the seed alone. The standard distributions differ between
/// standard libraries, so they are spelled out here, over SplitMix64 (Steele, Lea and Flood, 2014).
class Random {
 public:
  /// The streams of one seed are unrelated to each other.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0);

  std::uint64_t bits();
  /// Uniform on [0, 1).
  double uniform();
  /// N(0, 1).
  double normal();
  /// -1 or 1, equally likely.
  double sign();
  /// Uniform on 0, ..., n - 1.
  Index below(Index n);
  /// k distinct values of 0, ..., n - 1, in random order.
  std::vector<Index> positions(Index n, Index k);
  /// Entries N(0, 1); for a complex T, both parts are.
  template <Scalar T = double>
  Vector<T> normal_vector(Index n) {
    Vector<T> values(n);
    auto* reals = detail::real_data(values.data());
    for (Index i = 0; i < n * detail::reals_per_entry<T>; ++i) {
      reals[i] = static_cast<RealOf<T>>(normal());
    }
    return values;
  }

 private:
  std::uint64_t state_;
  std::optional<double> spare_normal_;
};

}  // namespace sparsop
