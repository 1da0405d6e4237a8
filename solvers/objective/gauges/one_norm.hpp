#pragma once

#include <string>

#include <sparsop/operators/interface/space.hpp>
#include <sparsop/solvers/objective/gauges/gauge_structure.hpp>

namespace sparsop {

/// k(x) = sum |x[i]|, with the modulus for complex entries.
struct OneNorm {
  static std::string name() { return "l1"; }
  GaugeStructure structure() const {
    return {.blocks = GaugeBlocks(), .tested = true, .listed_as = "l1"};
  }

  template <Scalar T>
  static double value(const Space& space, In<T> x) {
    return space.one_norm(x);
  }

  /// max { Re <x, w> : k(w) <= 1 }
  template <Scalar T>
  static double polar(const Space& space, In<T> x) {
    return space.max_norm(x);
  }

  /// Moves x to the nearest point with k(x) <= radius. O(n).
  template <class T>
  static void project(const Space& space, Out<T> x, double radius);

  /// The step of `prox` that does the same.
  template <class T>
  static double threshold(const Space& space, In<T> x, double radius);

  /// Moves x to the w that minimises |w - x|^2 / 2 + step k(w): soft thresholding.
  template <class T>
  static void prox(const Space& space, Out<T> x, double step);

  /// Moves x to the nearest point whose polar is at most the radius. That is x - prox(x, radius).
  template <class T>
  static void clip(const Space& space, Out<T> x, double radius);
};

}  // namespace sparsop
