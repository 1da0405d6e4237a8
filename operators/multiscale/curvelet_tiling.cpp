// A window is a square corona, the difference of two low-pass windows, times a bump in the slope
// of the frequency. The outermost corona reaches past the Nyquist frequency, where the spectrum
// repeats, so that the finest scale has smooth wedges too.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/multiscale/curvelet_tiling.hpp>

namespace sparsop::detail {
namespace {

/// From 1 at t <= 0 to 0 at t >= 1, with fall(t)^2 + fall(1 - t)^2 = 1. A window of Meyer's kind.
double fall(double t) {
  if (t <= 0 || t >= 1) return t <= 0 ? 1 : 0;
  return std::sin(std::numbers::pi / 2 * (1 - t) * (1 - t) * (1 + (2 * t)));
}

/// Along one axis: 1 up to the frequency `flat`, and 0 from twice that on.
class LowPass {
 public:
  explicit LowPass(double flat) {
    values_.resize(static_cast<std::size_t>(std::ceil(2 * flat)));
    for (std::size_t k = 0; k < values_.size(); ++k)
      values_[k] = fall((static_cast<double>(k) / flat) - 1);
  }
  Index reach() const { return std::ssize(values_) - 1; }
  double operator()(Index k) const { return std::abs(k) <= reach() ? values_[std::abs(k)] : 0; }

 private:
  std::vector<double> values_;
};

using Frequency = std::array<Index, 2>;

struct WeightedFrequency {
  Frequency k;
  double weight;
};
using Support = std::vector<WeightedFrequency>;

class Tiler {
 public:
  Tiler(Index rows, Index cols, Index scales) : size_{rows, cols} {
    for (Index scale = 0; scale < scales; ++scale) {
      const double fraction = std::ldexp(1.0 / 3, static_cast<int>(scale + 1 - scales));
      low_pass_.push_back({LowPass(fraction * static_cast<double>(rows)),
                           LowPass(fraction * static_cast<double>(cols))});
    }
  }

  Wedge coarsest() const {
    const auto& [down, across] = low_pass_[0];
    Support support;
    for (Index k1 = -across.reach(); k1 <= across.reach(); ++k1) {
      for (Index k0 = -down.reach(); k0 <= down.reach(); ++k0) {
        support.push_back({{k0, k1}, down(k0) * across(k1)});
      }
    }
    return wrapped_wedge(support, rectangle_for({support}, 1), 0);
  }

  /// The wedges about the positive half of an axis, between the slopes -1 and 1, in turn.
  void add_quadrant(Index scale, std::size_t axis, Index count, std::vector<Wedge>& wedges) const {
    const std::vector<Support> supports = quadrant_supports(scale, axis, count);
    const Shape rectangle = rectangle_for(supports, axis);
    for (Index l = 0; l < count; ++l) {
      const double slope = (static_cast<double>((2 * l) + 1) / static_cast<double>(count)) - 1;
      const double direction = std::atan(slope) + (axis == 0 ? 0 : std::numbers::pi / 2);
      wedges.push_back(wrapped_wedge(supports[l], rectangle, direction));
    }
  }

 private:
  double corona(Index scale, Frequency k) const {
    const auto squared = [&](Index j) {
      return std::pow(low_pass_[j][0](k[0]) * low_pass_[j][1](k[1]), 2);
    };
    return std::sqrt(std::max(squared(scale) - squared(scale - 1), 0.0));
  }

  std::vector<Support> quadrant_supports(Index scale, std::size_t axis, Index count) const {
    const double width = 2 / static_cast<double>(count);
    // The squared bumps of a quadrant sum to this. Near a diagonal the next quadrant adds its own.
    const auto cover = [&](double slope) {
      return std::pow(fall(((std::abs(slope) - 1) / width) + 0.5), 2);
    };
    const double aspect = static_cast<double>(size_[axis]) / static_cast<double>(size_[1 - axis]);
    const Index reach = low_pass_[scale][1 - axis].reach();
    std::vector<Support> supports(count);
    for (Index radial = 1; radial <= low_pass_[scale][axis].reach(); ++radial) {
      for (Index across = -reach; across <= reach; ++across) {
        const double slope = aspect * static_cast<double>(across) / static_cast<double>(radial);
        if (std::abs(slope) >= 1 + (width / 2)) continue;
        const Frequency k = axis == 0 ? Frequency{radial, across} : Frequency{-across, radial};
        const double height =
            corona(scale, k) / std::sqrt(cover(slope) + (across == 0 ? 0 : cover(1 / slope)));
        const double place = ((slope + 1) / width) - 0.5;  // Bump l peaks at place l.
        const auto before = static_cast<Index>(std::floor(place));
        for (Index l = std::max<Index>(before, 0); l <= std::min(before + 1, count - 1); ++l) {
          const double weight = height * fall(std::abs(place - static_cast<double>(l)));
          if (weight > 0) supports[l].push_back({k, weight});
        }
      }
    }
    return supports;
  }

  /// No two frequencies of a wedge meet in a rectangle that is as long as the wedge and as wide as
  /// its widest cross-section. Supports are listed one cross-section after another.
  static Shape rectangle_for(const std::vector<Support>& supports, std::size_t axis) {
    Shape rectangle{0, 0};
    for (const Support& support : supports) {
      Frequency section_start{};
      for (const auto& [k, weight] : support) {
        if (&k == &support.front().k || k[axis] != section_start[axis]) section_start = k;
        rectangle[axis] = std::max(rectangle[axis], k[axis] - support.front().k[axis] + 1);
        rectangle[1 - axis] =
            std::max(rectangle[1 - axis], std::abs(k[1 - axis] - section_start[1 - axis]) + 1);
      }
    }
    for (Index& length : rectangle) length = length == 0 ? 0 : smooth_length(length);
    return rectangle;
  }

  Wedge wrapped_wedge(const Support& support, const Shape& rectangle, double direction) const {
    if (support.empty()) return {{0, 0}, direction};
    const auto place = [](Frequency k, Index rows, Index cols) {
      return static_cast<std::uint32_t>(wrapped(k[0], rows) + (rows * wrapped(k[1], cols)));
    };
    Wedge wedge{rectangle, direction};
    wedge.samples.reserve(support.size());
    for (const auto& [k, weight] : support) {
      wedge.samples.push_back(
          {place(k, size_[0], size_[1]), place(k, rectangle[0], rectangle[1]), weight});
    }
    std::ranges::sort(wedge.samples, {}, &WedgeSample::frequency);
    return wedge;
  }

  Frequency size_;
  /// For each scale, along each axis.
  std::vector<std::array<LowPass, 2>> low_pass_;
};

}  // namespace

std::vector<std::vector<Wedge>> curvelet_tiling(Index rows, Index cols, Index scales,
                                                Index angles) {
  const Tiler tiler(rows, cols, scales);
  std::vector<std::vector<Wedge>> wedges(scales);
  wedges[0].push_back(tiler.coarsest());
  for (Index scale = 1; scale < scales; ++scale) {
    // Twice the angles at every second scale is the parabolic law, width = length^2.
    const Index per_quadrant = (angles / 4) << (scale / 2);
    tiler.add_quadrant(scale, 0, per_quadrant, wedges[scale]);
    tiler.add_quadrant(scale, 1, per_quadrant, wedges[scale]);
  }
  return wedges;
}

}  // namespace sparsop::detail
