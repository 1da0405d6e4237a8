// The table of the terms that Spot's syntax and Python build by name.
#pragma once

#include <sparsop/operators/interface/factory.hpp>
#include <sparsop/solvers/objective/terms/terms.hpp>

namespace sparsop::detail::factory {

using TermEntry = Entry<terms::Sum>;

/// Among weights, bounds and backgrounds, an array of one entry stands for that number.
const std::vector<TermEntry>& term_table();

inline const TermEntry& term_entry(std::string_view name) {
  return entry_named(term_table(), "term", name);
}

}  // namespace sparsop::detail::factory
