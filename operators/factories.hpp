// The table of the operators that Spot's syntax, the command and Python build by name. Its entries
// are in the files of factories/, which the build finds.
#pragma once

#include <sparsop/operators/interface/factory.hpp>

namespace sparsop::detail::factory {

using OperatorEntry = Entry<Operator>;

const std::vector<OperatorEntry>& operator_table();

inline const OperatorEntry& operator_entry(std::string_view name) {
  return entry_named(operator_table(), "operator", name);
}

}  // namespace sparsop::detail::factory
