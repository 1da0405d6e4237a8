#include <sparsop/io/files.hpp>
#include <sparsop/solvers/diagnostics/coherence.hpp>
#include <sparsop/solvers/diagnostics/recoverability.hpp>

#include "measurements.hpp"
#include "unknowns.hpp"

namespace sparsop::cli {

ExitCode coherence_command(const Arguments& arguments) {
  const Target target = load_target(arguments.target);
  const Coherence found = mutual_coherence(target.A);
  // Columns count from 1, as in --op.
  if (arguments.json) {
    print_json(target.with_origin({{"coherence", found.value},
                                   {"columns", {found.first + 1, found.second + 1}},
                                   {"lower_bound", found.lower_bound},
                                   {"guaranteed_sparsity", found.guaranteed_sparsity}}));
    return success;
  }
  fmt::print("{}\n", target.heading());
  print_table(
      {{"coherence", fmt::format("{:.6g}, between columns {} and {}", found.value, found.first + 1,
                                 found.second + 1)},
       {"lower bound", fmt::format("{:.6g}, for any matrix of this size", found.lower_bound)},
       {"guarantee", fmt::format("with unit columns, any {} nonzeros are recovered",
                                 found.guaranteed_sparsity)}},
      "  ");
  return success;
}

ExitCode recoverable_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  const Target target = load_for_solver(arguments);
  std::optional<Array> x0 = target.problem ? target.problem->x0 : std::nullopt;
  if (given.x0) x0 = read_start(arguments, target);
  if (!x0) detail::fail("give the vector to test with --x0 FILE");
  if (given.dual_out) io::check_writable({*given.dual_out});

  const Recoverability found = [&] {
    SolveWatcher watcher;
    return recoverability(target.A, *x0, stopping_of(given), watcher.monitor());
  }();
  if (given.dual_out && found.y.size() > 0) io::write_array(*given.dual_out, found.y);
  if (arguments.json) {
    print_outcome_json(found,
                       target.with_origin({{"recoverable", to_string(found.verdict)},
                                           {"correlation", found.correlation},
                                           {"lowest_correlation", found.lowest_correlation}}));
  } else {
    fmt::print("{}\n", target.heading());
    print_table({{"recoverable", fmt::format("{}: {}", to_string(found.verdict), found.message)},
                 {"correlation", fmt::format("{:.6g} off the support; none can be below {:.6g}",
                                             found.correlation, found.lowest_correlation)},
                 {"work", work_text(found)}},
                "  ");
  }
  return found.verdict == Recoverable::undecided ? not_reached : success;
}

}  // namespace sparsop::cli
