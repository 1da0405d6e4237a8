#pragma once

#include <cstdint>
#include <random>

#include <sparsop/base/parameters.hpp>

namespace sparsop::sparco::detail {

/// Uniform numbers of 53 bits from the Mersenne Twister, whose outputs the standard fixes. With it,
/// the masks and the vessels of the MRI problems are the very ones that were published.
class Twister {
 public:
  /// Seeded by the parameter `draw`.
  explicit Twister(const ParameterReader& parameters)
      : engine_(static_cast<std::uint32_t>(parameters.integer("draw", 0, UINT32_MAX))) {}

  double uniform() {
    const auto high = static_cast<double>(engine_() >> 5U);
    const auto low = static_cast<double>(engine_() >> 6U);
    return ((high * 0x1p26) + low) * 0x1p-53;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace sparsop::sparco::detail
