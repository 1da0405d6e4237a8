// The steps of the solve command, which it shares with its distributed form and with minimize.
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
  /// If the problem was posed as a sum, the result that the rest is taken from.
  std::optional<SumResult> sum{};
};

/// With `held`, the gauge and the starting point cover only the unknowns of this rank.
SolveOptions make_options(const Arguments& all, const Target& target, const Measurements& data,
                          const std::optional<Held>& held = std::nullopt);

void check_outputs(const SolveArguments& given, const Solving& solving, const Signal& signal);

/// Writes the files that were asked for, and prints the summary.
void deliver(const Arguments& arguments, const Solving& solving, const Signal& signal,
             const Solution& solution);

/// A row for each iteration, as --history-out writes them.
Array history_table(const Outcome& outcome);

Json phases_json(const Outcome& outcome);
/// The fields `infeasibility` and `terms`.
Json terms_json(const SumResult& result);

/// "1.5, lower bound 1.4999, gap 6.7e-05"
std::string objective_text(double objective, double bound, double gap);
void print_terms(const SumResult& result);

inline ExitCode exit_code(const Outcome& outcome) {
  return outcome.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
