// What a file in problems/ provides. The file NAME.cpp defines `Definition NAME()`, and the build
// adds it to the registry.
#pragma once

#include <optional>

#include <sparsop/operators/base/array.hpp>
#include <sparsop/operators/base/random.hpp>
#include <sparsop/sparco/sparco.hpp>

namespace sparsop::sparco::detail {

using sparsop::detail::ParameterReader;

/// What is particular to a problem. The registry derives the rest.
struct Instance {
  /// Each is the identity if absent.
  std::optional<Operator> M{};
  std::optional<Operator> B{};
  Array x0;
  /// B x0 if absent.
  std::optional<Array> signal{};
};

struct Definition {
  ProblemInfo info;
  Instance (*build)(const ParameterReader& parameters, Random& random) = nullptr;
};

}  // namespace sparsop::sparco::detail
