// What convolutions and Toeplitz matrices have in common, and the two ways to compute it.
#pragma once

#include <array>
#include <memory>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// A length or position along the rows and along the columns of an image.
using Pair = std::array<Index, 2>;

/// Y[j] = sum_a taps[a] X[j - lag - a] for 0 <= j < out, where j, a and lag are pairs.
struct Stencil {
  Matrix<Complex> taps{};
  bool is_complex = false;
  Pair in{};
  Pair out{};
  Pair lag{};
  /// Outside its range X repeats, and then out = in. Otherwise it is zero.
  bool periodic = false;

  Index length(std::size_t axis) const { return axis == 0 ? taps.rows() : taps.cols(); }
  Index highest_lag(std::size_t axis) const { return lag[axis] + length(axis) - 1; }

  /// The same map with only the taps that reach an output, and no longer than a period.
  Stencil trimmed() const;
  Stencil adjoint() const;

  /// A period at which the map is a part of a cyclic convolution, and the FFT is quick.
  Index embedding_length(std::size_t axis) const;
  /// The DFT of the taps wrapped on a grid, with lag `origin` at position 0. Of real taps, only the
  /// first grid[0] / 2 + 1 rows.
  Matrix<Complex> spectrum(Pair grid, Pair origin = {}) const;

  /// Copies the part of X that starts at `first`, which may lie outside its range.
  template <Scalar T>
  void gather(const T* x, Pair first, OutBlock<T> window) const;
};

/// Applies a stencil to each column. T is complex exactly if the stencil is.
template <Scalar T>
class Filter {
 public:
  virtual ~Filter() = default;
  virtual void run(InBlock<T> x, OutBlock<T> y) const = 0;
};

/// Sums the nonzero taps.
template <Scalar T>
std::unique_ptr<Filter<T>> direct_filter(const Stencil& stencil);
/// Multiplies spectra, of the whole image or of overlapping tiles.
template <Scalar T>
std::unique_ptr<Filter<T>> fft_filter(const Stencil& stencil);

/// Estimates of the time of one product, in nanoseconds with AVX-512. They are a fixed model,
/// fitted with bench/convolution.cpp and not a trial, so that every run takes the same path.
double direct_filter_cost(const Stencil& stencil);
double fft_filter_cost(const Stencil& stencil);

}  // namespace sparsop::detail
