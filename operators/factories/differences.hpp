#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/filters/difference.hpp>

namespace sparsop::detail::factory {

inline DifferenceOptions difference_options(const Arguments& a) {
  return {.boundary = a.word<Boundary>("boundary"), .scheme = a.word<DifferenceScheme>("scheme")};
}

inline std::vector<OperatorEntry> differences_entries() {
  const DifferenceOptions defaults;
  const Parameter shape{"shape", Kind::shape};
  const Parameter boundary =
      choice("boundary", defaults.boundary, {"zero", "valid", "periodic", "reflect"});
  const Parameter scheme = choice("scheme", defaults.scheme, {"forward", "backward", "centered"});
  const Parameter axes{"axes", Kind::axes, Unset()};
  return {
      {"difference",
       "differences along one axis",
       {shape, {"axis", Kind::axis, Index{0}}, boundary, scheme},
       [](const Arguments& a) -> Operator {
         return difference(a.integers("shape"), a.integer("axis"), difference_options(a));
       }},
      {"gradient",
       "differences along each axis",
       {shape, boundary, scheme, axes},
       [](const Arguments& a) {
         DifferenceOptions options = difference_options(a);
         options.axes = a.axes();
         return gradient(a.integers("shape"), options);
       }},
      {"laplacian",
       "Laplacian",
       {shape, boundary, axes},
       [](const Arguments& a) {
         return laplacian(a.integers("shape"), a.word<Boundary>("boundary"), a.axes());
       }},
  };
}

}  // namespace sparsop::detail::factory
