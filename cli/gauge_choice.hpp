#pragma once

#include "target.hpp"

namespace sparsop::cli {

/// The unknowns that one rank holds.
struct Held {
  Index first = 0;
  Index count = 0;
};

/// The gauge that --norm and its companions describe, or else the problem's own, for this many
/// measurement vectors.
Gauge choose_gauge(const Arguments& arguments, const Target& target, Index vectors,
                   const std::optional<Held>& held = std::nullopt);

}  // namespace sparsop::cli
