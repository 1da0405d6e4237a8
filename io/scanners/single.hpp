// For the formats that hold only single precision.
#pragma once

#include <cmath>

#include <sparsop/base/array.hpp>

namespace sparsop::io::detail {

/// Refuses finite entries that rounding to single precision would make infinite.
inline void require_single_range(const Array& values) {
  const auto overflows = [](double part) {
    return std::isfinite(part) && std::isinf(static_cast<float>(part));
  };
  if (values.is_single()) return;
  values.visit([&](const auto& entries) {
    for (Index k = 0; k < entries.size(); ++k) {
      for (const double part : {std::real(entries(k)), std::imag(entries(k))})
        require(!overflows(part), "{} is beyond the range of single precision", part);
    }
  });
}

}  // namespace sparsop::io::detail
