// The steps of the solve command, which it shares with its distributed form.
#pragma once

#include <sparsop/solvers/solve.hpp>

#include "gauge_choice.hpp"
#include "report/pages.hpp"

namespace sparsop::cli {

struct Solution {
  SparseOutcome outcome;
  Array x;
  Array y;
  Array u;
  /// How many ranks shared the work, if it was distributed.
  std::optional<int> ranks{};
};

/// With `held`, the gauge and the starting point cover only the unknowns of this rank.
SolveOptions make_options(const Arguments& all, const Target& target, const Measurements& data,
                          const std::optional<Held>& held = std::nullopt);

void check_outputs(const SolveArguments& given, const Solving& solving, const Signal& signal);

/// Writes the files that were asked for, and prints the summary.
void deliver(const Arguments& arguments, const Solving& solving, const Signal& signal,
             const Solution& solution);

inline ExitCode exit_code(const Outcome& outcome) {
  return outcome.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
