#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

struct RadonOptions {
  /// By default, enough to see the whole image from every angle.
  std::optional<Index> detectors{};
  /// Between detectors, in pixels.
  double spacing = 1;
};

/// Parallel-beam line integrals through a rows x cols image of unit pixels, by Joseph's method
/// (1982): each ray is sampled once in every row or column, with linear interpolation. Pixel (i, j)
/// is at x = j - (cols - 1)/2, y = (rows - 1)/2 - i. Detector d at angle t, in radians, integrates
/// along x cos t + y sin t = (d - (detectors - 1)/2) spacing. The result is a detectors x angles
/// sinogram, and the adjoint is the exact, unfiltered back-projection. O(pixels angles).
class Radon : public detail::TestedLeaf<Radon> {
 public:
  static constexpr bool real_kernels = true;

  Radon(Index rows, Index cols, const Vector<double>& angles, const RadonOptions& options = {});

  Index rows() const { return detectors_ * std::ssize(*views_); }
  Index cols() const { return height_ * width_; }
  Space range() const { return Space::shaped({detectors_, std::ssize(*views_)}); }
  Space domain() const { return Space::shaped({height_, width_}); }
  Index detectors() const { return detectors_; }
  std::string name() const {
    return fmt::format("radon({} x {}, {} angles)", height_, width_, views_->size());
  }
  Structure structure() const { return {.norm_bound = norm_bound_}; }

  template <class T>
  void multiply(In<T> x, Out<T> y) const;
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const;

 private:
  /// The rays of one angle step from line to line, which are the image's rows or its columns. Ray d
  /// crosses line l at the place start + l per_line + d per_detector along it.
  struct View {
    bool crosses_rows;
    double start;
    double per_line;
    double per_detector;
    /// The length of a ray from one line to the next.
    double step;
  };

  template <class T, class Visitor>
  void for_each_crossing(bool of_rows, OutBlock<T> lines, const Visitor& visit) const;

  Index height_;
  Index width_;
  Index detectors_ = 0;
  double norm_bound_ = 0;
  std::shared_ptr<const std::vector<View>> views_;
};

inline Radon radon(Index rows, Index cols, const Vector<double>& angles,
                   const RadonOptions& options = {}) {
  return {rows, cols, angles, options};
}

/// With `count` equally spaced angles from 0 up to pi.
Radon radon(Index rows, Index cols, Index count, const RadonOptions& options = {});

SPARSOP_COMPILED_MODEL(Radon);

}  // namespace sparsop
