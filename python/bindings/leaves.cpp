// The library's own operators. One function serves every number of axes.
#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/operators/operators.hpp>

#include "arrays.hpp"

namespace sparsop::python {
namespace {

using Word = const std::string&;
using MaybeIndex = std::optional<Index>;

/// The enumerator at the word's place in the list.
template <class Enum>
Enum chosen(std::string_view kind, Word word, const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) detail::fail_unknown(kind, word, words);
  return static_cast<Enum>(found - words.begin());
}

Boundary boundary_of(Word word) {
  return chosen<Boundary>("boundary", word, {"zero", "valid", "periodic"});
}

DifferenceOptions differencing(Word boundary, Word scheme) {
  return {boundary_of(boundary),
          chosen<DifferenceScheme>("scheme", scheme, {"forward", "backward", "centered"})};
}

/// Defines a function whose result, whatever its type, reaches Python as a handle.
template <class Make, class Made, class... Arguments>
void define_as(nb::module_& module, const char* name,
               Made (Make::* /*signature*/)(Arguments...) const) {
  module.def(
      name, [](Arguments... arguments) { return Operator(Make()(arguments...)); }, WithoutGil());
}

template <class Make>
void define(nb::module_& module, const char* name, Make /*make*/) {
  define_as(module, name, &Make::operator());
}

void bind_plain(nb::module_& module) {
  define(module, "eye", [](Index rows, Index cols) { return eye(rows, cols); });
  define(module, "zeros", [](Index rows, Index cols) { return zeros(rows, cols); });
  define(module, "ones", [](Index rows, Index cols) { return ones(rows, cols); });
  define(module, "diag", [](const Array& entries) {
    return entries.visit([](const auto& values) { return Operator(diag(values)); });
  });
  define(module, "restriction",
         [](Index n, const Flat<Index>& kept) { return restriction(n, index_list(kept)); });
  define(module, "mask",
         [](Index n, const Flat<Index>& kept) { return mask(n, index_list(kept)); });
  define(module, "permutation",
         [](const Flat<Index>& order) { return permutation(index_list(order)); });
  define(module, "heaviside", [](Index n, bool normalized) { return heaviside(n, {normalized}); });
  define(module, "real_part", [](Index n) { return real_part(n); });
  define(module, "pad", [](const Shape& shape, const Shape& before, const Shape& after, Word mode) {
    return padn(
        shape, before, after,
        chosen<PadMode>("mode", mode, {"zero", "symmetric", "reflect", "periodic", "edge"}));
  });
  define(module, "ensemble",
         [](Word kind, Index rows, Index cols, std::uint64_t seed, Word scaling) {
           return stored_ensemble(
               chosen<Distribution>("distribution", kind, {"gaussian", "bernoulli", "binary"}),
               rows, cols,
               {seed, chosen<Normalization>("normalization", scaling,
                                            {"none", "unit_columns", "orthonormal_rows"})});
         });
  define(module, "sparse_binary", [](Index rows, Index cols, Index per_column, std::uint64_t seed) {
    return sparse_binary(rows, cols, {per_column, seed});
  });
}

void bind_filters(nb::module_& module) {
  define(module, "convolution",
         [](const Shape& shape, const Array& kernel, Word mode, std::array<Index, 2> origin) {
           const auto kind =
               chosen<ConvolutionMode>("mode", mode, {"full", "truncated", "cyclic", "valid"});
           return detail::convolution_of(shape, kernel, {.mode = kind, .origin = origin});
         });
  define(module, "toeplitz", [](const Array& column, const Array& row) {
    return detail::toeplitz_of(column, row, {});
  });
  define(module, "circulant", [](const Array& column) { return detail::circulant_of(column, {}); });
  define(module, "window", [](Index n, Word family, std::optional<double> alpha) {
    return window(n, family, alpha);
  });
  define(module, "difference", [](const Shape& shape, Index axis, Word boundary, Word scheme) {
    return difference(shape, axis, differencing(boundary, scheme));
  });
  define(module, "gradient", [](const Shape& shape, Word boundary, Word scheme) {
    return gradient(shape, differencing(boundary, scheme));
  });
  define(module, "laplacian",
         [](const Shape& shape, Word boundary) { return laplacian(shape, boundary_of(boundary)); });
}

void bind_transforms(nb::module_& module) {
  define(module, "dct", [](const Shape& shape) { return dctn(shape); });
  define(module, "dft", [](const Shape& shape, bool centered) { return dftn(shape, {centered}); });
  define(module, "real_dft", [](const Shape& shape) { return real_dftn(shape); });
  define(module, "packed_dft", [](Index n) { return packed_dft(n); });
  define(module, "hadamard", [](Index n, bool normalized) { return hadamard(n, {normalized}); });
  define(module, "wavelet",
         [](const Shape& shape, Index taps, Index levels, bool redundant, Word phase,
            bool normalized) {
           return waveletn(shape,
                           {taps, levels, redundant,
                            chosen<Phase>("phase", phase, {"min", "max", "mid"}), normalized});
         });
  define(module, "curvelet", [](Index rows, Index cols, MaybeIndex scales, Index angles) {
    return curvelet(rows, cols, {scales, angles});
  });
  define(module, "gabor",
         [](Index n, const Array& window, MaybeIndex hop, MaybeIndex channels, bool is_real) {
           return is_real ? real_gabor(n, window.vector(), {hop, channels})
                          : Operator(gabor(n, window.vector(), {hop, channels}));
         });
  define(module, "hann_gabor",
         [](Index n, Index length, MaybeIndex hop, MaybeIndex channels, bool is_real) {
           return is_real ? real_gabor(n, length, {hop, channels})
                          : Operator(gabor(n, length, {hop, channels}));
         });
  define(module, "radon",
         [](Index rows, Index cols, const Array& angles, MaybeIndex detectors, double spacing) {
           return radon(rows, cols, angles.vector(), {detectors, spacing});
         });
}

}  // namespace

void bind_leaves(nb::module_& module) {
  bind_plain(module);
  bind_filters(module);
  bind_transforms(module);
}

}  // namespace sparsop::python
