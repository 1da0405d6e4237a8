#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/filters/toeplitz.hpp>
#include <sparsop/operators/filters/window.hpp>

namespace sparsop::detail::factory {

inline Operator make_convolution(const Arguments& a) {
  ConvolutionNOptions options{.axes = a.axes()};
  if (a.has("mode")) options.mode = a.word<ConvolutionMode>("mode");
  if (a.has("boundary")) options.boundary = a.word<ConvolutionBoundary>("boundary");
  if (a.has("origin")) options.origin = a.integers("origin");
  return convolutionn(a.integers("shape"), a.array("kernel"), options);
}

inline Operator make_toeplitz(const Arguments& a) {
  const Array& column = a.array("column");
  const auto conjugate = [](const auto& entries) { return Array(entries.conjugate()); };
  return toeplitz_of(column, a.has("row") ? a.array("row") : column.visit(conjugate),
                     {.normalized = a.flag("normalized")});
}

inline std::vector<OperatorEntry> filters_entries() {
  const Parameter normalized{"normalized", Kind::flag, ToeplitzOptions().normalized};
  return {
      {"convolution",
       "convolution",
       {{"shape", Kind::shape},
        {"kernel", Kind::array},
        {"mode", Kind::word, Unset(), {convolution_modes.begin(), convolution_modes.end()}},
        {"boundary",
         Kind::word,
         Unset(),
         {convolution_boundaries.begin(), convolution_boundaries.end()}},
        {"axes", Kind::axes, Unset()},
        {"origin", Kind::shape, Unset()}},
       make_convolution},
      {"toeplitz",
       "constant diagonals",
       {{"column", Kind::vector}, {"row", Kind::vector, Unset()}, normalized},
       make_toeplitz},
      {"circulant",
       "cyclic convolution with the first column",
       {{"column", Kind::vector}, normalized},
       [](const Arguments& a) {
         return circulant_of(a.array("column"), {.normalized = a.flag("normalized")});
       }},
      {"window",
       "a taper",
       {{"n", Kind::integer}, {"family", Kind::text}, {"alpha", Kind::real, Unset()}},
       [](const Arguments& a) -> Operator {
         return window(a.integer("n"), a.text("family"), a.maybe<double>("alpha"));
       }},
  };
}

}  // namespace sparsop::detail::factory
