// The two-norm and the max-norm, as gauges. OneNorm says what each member does.
#pragma once

#include <string>

#include <sparsop/solvers/objective/gauges/one_norm.hpp>

namespace sparsop {

/// It is its own polar.
struct TwoNorm {
  static std::string name() { return "l2"; }
  GaugeStructure structure() const { return {.finite = true, .tested = true, .is_two_norm = true}; }

  template <Scalar T>
  static double value(const Space& space, In<T> x) {
    return space.norm(x);
  }
  template <Scalar T>
  static double polar(const Space& space, In<T> x) {
    return space.norm(x);
  }
  template <Scalar T>
  static void project(const Space& space, Out<T> x, double radius) {
    const double length = space.norm(x);
    if (length > radius) x *= static_cast<RealOf<T>>(radius / length);
  }
  template <Scalar T>
  static void prox(const Space& space, Out<T> x, double step) {
    const double length = space.norm(x);
    x *= static_cast<RealOf<T>>(length > step ? (length - step) / length : 0);
  }
  template <Scalar T>
  static void clip(const Space& space, Out<T> x, double radius) {
    project<T>(space, x, radius);
  }
};

/// The largest modulus. It is the polar of the one-norm, so the two swap their functions.
struct MaxNorm {
  static std::string name() { return "max"; }
  GaugeStructure structure() const { return {.finite = true, .tested = true}; }

  template <Scalar T>
  static double value(const Space& space, In<T> x) {
    return space.max_norm(x);
  }
  template <Scalar T>
  static double polar(const Space& space, In<T> x) {
    return space.one_norm(x);
  }
  template <Scalar T>
  static void project(const Space& space, Out<T> x, double radius) {
    OneNorm::clip<T>(space, x, radius);
  }
  template <Scalar T>
  static void prox(const Space& space, Out<T> x, double step) {
    OneNorm::clip<T>(space, x, OneNorm::threshold<T>(space, {x.data(), x.size()}, step));
  }
  template <Scalar T>
  static void clip(const Space& space, Out<T> x, double radius) {
    OneNorm::project<T>(space, x, radius);
  }
};

}  // namespace sparsop
