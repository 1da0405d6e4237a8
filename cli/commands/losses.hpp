// `solve` with --loss, --lower or --upper, which it poses as a sum of terms.
#pragma once

#include "commands/solution.hpp"

namespace sparsop::cli {

/// Refuses the options that have no meaning with the loss.
void check_loss(const SolveArguments& given);

inline bool needs_sum(const SolveArguments& given) {
  return given.loss != "l2" || given.lower || given.upper;
}

Solution solve_with_terms(const Arguments& arguments, const Solving& solving);

}  // namespace sparsop::cli
