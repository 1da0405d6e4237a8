// The windows that cut an image's spectrum into wedges, one for each scale and direction.
#pragma once

#include <cstdint>
#include <vector>

#include <sparsop/base/shape.hpp>

namespace sparsop::detail {

/// A frequency at which a window is not zero.
struct WedgeSample {
  /// Its place in the image's spectrum, and in the small rectangle that the wedge is wrapped on.
  std::uint32_t frequency;
  std::uint32_t wrapped;
  double weight;
};

struct Wedge {
  Shape rectangle;
  double direction = 0;
  std::vector<WedgeSample> samples{};
};

/// For each scale, the wedges of half a turn; scale 0 is the one low-pass window. With the mirror
/// images of the wedges, the squared weights at every frequency sum to 1.
std::vector<std::vector<Wedge>> curvelet_tiling(Index rows, Index cols, Index scales, Index angles);

}  // namespace sparsop::detail
