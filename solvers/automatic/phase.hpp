#pragma once

#include <string>
#include <vector>

namespace sparsop::detail {

/// The phases that `without` can leave out. Those that take turns do so in this order.
enum class Phase : char {
  least_squares,
  message_passing,
  splitting,
  coordinate_descent,
  homotopy,
  interior_point,
  /// For sums of terms.
  dense_splitting,
};

/// As a result reports them, in the order of Phase.
inline std::vector<std::string> phase_names() {
  return {"least squares", "message passing", "splitting",      "coordinate descent",
          "homotopy",      "interior point",  "dense splitting"};
}

inline std::string phase_name(Phase phase) {
  return phase_names()[static_cast<std::size_t>(phase)];
}

}  // namespace sparsop::detail
