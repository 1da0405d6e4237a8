// The words by which a SolverInfo lists the built-in gauges of x. A gauge whose `listed_as` is not
// among them is still taken by every solver that lists "custom".
#pragma once

#include <string>
#include <vector>

namespace sparsop::detail {

/// The `norms` of a solver that takes any gauge.
inline std::vector<std::string> listed_norms() {
  return {"l1", "nonneg", "group", "joint", "nuclear"};
}

/// The `features` of a solver that takes any gauge and any data.
inline std::vector<std::string> listed_features() {
  return {"complex", "weights", "signs", "custom"};
}

}  // namespace sparsop::detail
