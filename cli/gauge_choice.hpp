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

/// The W of a gauge k(Wx), also where the gauge restricts the signs of x.
const std::optional<Operator>& analysis_of(const Gauge& gauge);

/// A bound for each unknown, read as --signs is. It may be infinite.
Array read_bounds(const std::string& path, const Arguments& arguments, const Target& target,
                  Index vectors);

}  // namespace sparsop::cli
