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
  } else {
    return op;
  }
}

inline std::vector<OperatorEntry> arrangements_entries() {
  return {
      {"along",
       "A along one axis of an array",
       {{"A", Kind::op}, {"shape", Kind::shape}, {"axis", Kind::axis, Index{0}}},
       [](const Arguments& a) {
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
  };
}

}  // namespace sparsop::detail::factory
