#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/filters/toeplitz.hpp>
#include <sparsop/operators/filters/window.hpp>

namespace sparsop::detail::factory {

inline Operator make_convolution(const Arguments& a) {
  const Shape& shape = a.integers("shape");
  require(shape.size() == 1 || shape.size() == 2,
          "convolution: the shape must have one or two axes, but {} has {}", shape_text(shape),
          shape.size());
  ConvolutionOptions options{.mode = a.word<ConvolutionMode>("mode")};
  if (a.has("origin")) {
    const Shape& origin = a.integers("origin");
    require(origin.size() == shape.size(),
            "convolution: the origin {} needs a value for each axis of {}", shape_text(origin),
            shape_text(shape));
    std::ranges::copy(origin, options.origin.begin());
  }
  return convolution_of(shape, a.array("kernel"), options);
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
        choice("mode", ConvolutionOptions().mode, {"full", "truncated", "cyclic", "valid"}),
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
