#pragma once

#include <array>

#include <sparsop/base/array.hpp>
#include <sparsop/base/shape.hpp>
#include <sparsop/operators/interface/facade.hpp>

namespace sparsop {

/// Which outputs y[j] a convolution keeps, for a signal of length n and a kernel of length k.
enum class ConvolutionMode : char {
  /// All n + k - 1 that the signal reaches. An origin outside the kernel adds zeros, so that j = 0
  /// to n - 1 are among them.
  full,
  /// j = 0 to n - 1, with zeros outside the signal.
  truncated,
  /// j = 0 to n - 1, for a periodic signal. A longer kernel wraps round and adds up.
  cyclic,
  /// The n - k + 1 that need nothing outside the signal. The origin has no effect.
  valid,
};

enum class ConvolutionMethod : char { automatic, direct, fft };

struct ConvolutionOptions {
  ConvolutionMode mode = ConvolutionMode::full;
  /// The row and column in the kernel of the tap at lag zero. For a signal, one number is enough.
  std::array<Index, 2> origin{};
  /// By default, whichever is estimated to be faster.
  ConvolutionMethod method = ConvolutionMethod::automatic;
};

namespace detail {

struct Stencil;
/// The stencil as an operator, with its structure.
Operator filter_operator(std::string name, const Stencil& stencil, ConvolutionMethod method);

Operator convolution_of(const Shape& shape, const Array& kernel, const ConvolutionOptions& options);

}  // namespace detail

/// y[j] = sum_a kernel[a] x[j - a + origin]. O(n min(k, log k)) for a kernel of length k.
template <NumericData K>
auto convolution(Index n, const K& kernel, const ConvolutionOptions& options = {}) {
  return detail::typed_for<detail::ScalarOf<K>>(
      detail::convolution_of({n}, Array(kernel), options));
}

/// The convolution along both axes of a rows x cols image.
template <NumericData K>
auto convolution2(Index rows, Index cols, const K& kernel, const ConvolutionOptions& options = {}) {
  return detail::typed_for<detail::ScalarOf<K>>(
      detail::convolution_of({rows, cols}, Array(kernel), options));
}

}  // namespace sparsop
