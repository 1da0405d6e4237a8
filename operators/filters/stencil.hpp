// What convolutions and Toeplitz matrices have in common.
#pragma once

#include <vector>

#include <sparsop/operators/filters/box.hpp>
#include <sparsop/operators/filters/convolution.hpp>

namespace sparsop::detail {

/// The lengths of the kernel, the input and the output along one axis, and the lag of tap 0.
struct StencilAxis {
  Index taps = 1;
  Index in = 1;
  Index out = 1;
  Index lag = 0;
  /// The axis is not convolved. It lists colours or pages, which no method may mix.
  bool is_batch = false;

  Index highest_lag() const { return lag + taps - 1; }
};

/// Y[j] = sum_a taps[a] X[j - lag - a] for 0 <= j < out, where j, a and lag have an index for each
/// axis.
struct Stencil {
  /// The first index varies fastest.
  Vector<Complex> taps{};
  bool is_complex = false;
  std::vector<StencilAxis> axes{};
  /// What X is outside its range. Unless that is zero, out = in.
  ConvolutionBoundary boundary = ConvolutionBoundary::zero;

  Index rank() const { return std::ssize(axes); }
  /// One of the lengths, along every axis.
  Shape shape(Index StencilAxis::* length) const;
  /// After how many entries X repeats, if the boundary is not zero.
  Index period(const StencilAxis& axis) const;

  /// The same map with only the taps that reach an output, no longer than a period, and without
  /// the axes that have one input and one output.
  Stencil trimmed() const;
  /// The map between arrays whose axis k is axis order[k] of these.
  Stencil transposed(const Axes& order) const;
  /// The map from the entries of X that the outputs reach, inside its range or not.
  Stencil on_surroundings() const;
  /// Not for a reflecting boundary, whose adjoint is no stencil.
  Stencil adjoint() const;

  /// A period at which the map is a part of a cyclic convolution, and the FFT is quick.
  Index embedding_length(const StencilAxis& axis) const;
  /// Adds up the taps that fall on the same place of a periodic grid, with lag `origin` at 0.
  Vector<Complex> wrapped_taps(const Shape& grid, const Position& origin) const;
  /// The DFT of the wrapped taps. Of real taps, only the first grid[0] / 2 + 1 along axis 0.
  Vector<Complex> spectrum(const Shape& grid, const Position& origin) const;

  /// The part of X that a box of outputs reads.
  Box surroundings(const Box& outputs) const;
  /// Copies a part of X, which may lie outside its range, to the corner of a window.
  template <Scalar T>
  void gather(const T* x, const Box& part, const Shape& window_shape, T* window) const;
  /// The adjoint of gather, added to x.
  template <Scalar T>
  void scatter_add(const T* window, const Shape& window_shape, const Box& part, T* x) const;
};

}  // namespace sparsop::detail
