#pragma once

#include <array>
#include <optional>
#include <vector>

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
  /// j = 0 to n - 1, with any boundary. The origin counts from the kernel's centre, tap k / 2.
  same,
};

/// What lies outside the signal a b c.
enum class ConvolutionBoundary : char {
  /// 0 0 | a b c | 0 0
  zero,
  /// b c | a b c | a b
  periodic,
  /// b a | a b c | c b
  reflect,
};

enum class ConvolutionMethod : char { automatic, direct, fft };

/// For a signal or an image.
struct ConvolutionOptions {
  ConvolutionMode mode = ConvolutionMode::full;
  /// The row and column in the kernel of the tap at lag zero. For a signal, one number is enough.
  std::array<Index, 2> origin{};
  /// By default, whichever is estimated to be faster.
  ConvolutionMethod method = ConvolutionMethod::automatic;
  /// Only the mode `same` has a choice. By default periodic for `cyclic`, and otherwise zero.
  std::optional<ConvolutionBoundary> boundary{};
};

/// For any number of axes.
struct ConvolutionNOptions {
  /// By default `full`, or `same` if a boundary is given.
  std::optional<ConvolutionMode> mode{};
  /// Only the mode `same` has a choice. By default periodic for `cyclic`, and otherwise zero.
  std::optional<ConvolutionBoundary> boundary{};
  /// The axis of the array along which each axis of the kernel lies.
  Axes axes{};
  /// The tap at lag zero, with a number for each axis of the kernel. By default zeros.
  std::vector<Index> origin{};
  ConvolutionMethod method = ConvolutionMethod::automatic;
};

/// y[j] = sum_a kernel[a] x[j - a + origin] along some or all axes of an array, where j, a and the
/// origin have an index for each of them.
Operator convolutionn(const Shape& shape, const Array& kernel,
                      const ConvolutionNOptions& options = {});

template <NumericData K>
auto convolutionn(const Shape& shape, const K& kernel, const ConvolutionNOptions& options = {}) {
  return detail::typed_for<detail::ScalarOf<K>>(convolutionn(shape, Array(kernel), options));
}

namespace detail {

/// The same options for one or two axes.
ConvolutionNOptions for_axes(std::size_t count, const ConvolutionOptions& options);

/// In the order of the enumerators.
inline constexpr std::array convolution_modes{"full", "truncated", "cyclic", "valid", "same"};
inline constexpr std::array convolution_boundaries{"zero", "periodic", "reflect"};

}  // namespace detail

/// y[j] = sum_a kernel[a] x[j - a + origin]. O(n min(k, log k)) for a kernel of length k.
template <NumericData K>
auto convolution(Index n, const K& kernel, const ConvolutionOptions& options = {}) {
  return convolutionn({n}, kernel, detail::for_axes(1, options));
}

/// The convolution along both axes of a rows x cols image.
template <NumericData K>
auto convolution2(Index rows, Index cols, const K& kernel, const ConvolutionOptions& options = {}) {
  return convolutionn({rows, cols}, kernel, detail::for_axes(2, options));
}

}  // namespace sparsop
