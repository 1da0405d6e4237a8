#pragma once

#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/factories.hpp>

namespace sparsop::detail::factory {

/// A typed Kronecker or ordinary product again as a list of handles, whose kernels the library has
/// compiled already.
template <class E>
Operator over_handles(const E& op) {
  if constexpr (is_node<KronRule, E> || is_node<ProductRule, E>) {
    OperatorList factors;
    for_each_child(op.children(),
                   [&](const auto& child) { factors.push_back(over_handles(child)); });
    return is_node<KronRule, E> ? kron(std::move(factors)) : product(std::move(factors));
  } else if constexpr (is_node<ReshapeRule, E>) {
    return wrap(op.rule(), over_handles(hana::at_c<0>(op.children())));
  } else {
    return op;
  }
}

inline std::vector<OperatorEntry> arrangements_entries() {
  return {
      {"along",
       "A along one axis of an array, or on the slices of several",
       {{"A", Kind::op},
        {"shape", Kind::shape},
        {"axis", Kind::axis, Index{0}},
        {"axes", Kind::axes, Unset()}},
       [](const Arguments& a) {
         if (a.has("axes")) {
           require(a.integer("axis") == 0, "along: give either axis or axes, not both");
           return along_axes(a.op("A"), a.integers("shape"), a.axes());
         }
         return over_handles(along(a.op("A"), a.integers("shape"), a.integer("axis")));
       }},
      {"tilewise",
       "A on each tile",
       {{"A", Kind::op},
        {"shape", Kind::shape},
        {"tile", Kind::shape},
        {"new_tile", Kind::shape, Unset()}},
       [](const Arguments& a) {
         return over_handles(tilewise(a.op("A"), a.integers("shape"), a.integers("tile"),
                                      a.maybe<Shape>("new_tile").value_or(Shape())));
       }},
      {"with_shapes",
       "A between arrays of these shapes",
       {{"A", Kind::op},
        {"input_shape", Kind::shape, Unset()},
        {"output_shape", Kind::shape, Unset()}},
       [](const Arguments& a) -> Operator {
         return with_shapes(a.op("A"), a.maybe<Shape>("input_shape").value_or(Shape()),
                            a.maybe<Shape>("output_shape").value_or(Shape()));
       }},
  };
}

}  // namespace sparsop::detail::factory
