#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/leaves/axis_permutation.hpp>
#include <sparsop/operators/leaves/padding.hpp>
#include <sparsop/operators/leaves/restriction.hpp>

namespace sparsop::detail::factory {

inline std::vector<OperatorEntry> selection_entries() {
  return {
      {"restriction",
       "keeps chosen entries",
       {{"n", Kind::shape}, {"kept", Kind::indices}},
       [](const Arguments& a) -> Operator {
         return restriction(a.integers("n"), IndexList(a.integers("kept")));
       }},
      {"mask",
       "zeroes all but chosen entries",
       {{"n", Kind::shape}, {"kept", Kind::indices}},
       [](const Arguments& a) -> Operator {
         return mask(a.integers("n"), IndexList(a.integers("kept")));
       }},
      {"permutation",
       "reorders: y = x(order)",
       {{"order", Kind::permutation}},
       [](const Arguments& a) -> Operator { return permutation(a.integers("order")); }},
      {"permute_axes",
       "transposes an array, by default reversing its axes",
       {{"shape", Kind::shape}, {"axes", Kind::axes, Unset()}},
       [](const Arguments& a) -> Operator { return permute_axes(a.integers("shape"), a.axes()); }},
      {"pad",
       "pads or crops, by default as much after as before",
       {{"shape", Kind::shape},
        {"before", Kind::shape},
        {"after", Kind::shape, Unset()},
        choice("mode", PadMode::zero, {"zero", "symmetric", "reflect", "periodic", "edge"})},
       [](const Arguments& a) {
         return padn(a.integers("shape"), a.integers("before"),
                     a.integers(a.has("after") ? "after" : "before"), a.word<PadMode>("mode"));
       }},
      {"extension",
       "symmetric extension",
       {{"shape", Kind::shape}, {"new_shape", Kind::shape}},
       [](const Arguments& a) { return extension(a.integers("shape"), a.integers("new_shape")); }},
  };
}

}  // namespace sparsop::detail::factory
