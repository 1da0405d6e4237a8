#include "mpi/distributed_solve.hpp"

#include <sparsop/io/files.hpp>
#include <sparsop/io/npy_blocks.hpp>
#include <sparsop/mpi/mpi.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/matrices/matrix.hpp>

#include "commands/losses.hpp"
#include "norm_options.hpp"
#include "overwriting.hpp"
#include "terminal.hpp"

namespace sparsop::cli {
namespace {

void refuse_what_needs_one_machine(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  const GaugeArguments& gauge = arguments.gauge;
  require(given.distribute.has_value(), "give --distribute rows or --distribute columns");
  require_distributable(gauge);
  const std::array<std::pair<const char*, bool>, 7> options{{
      {"--loss", given.loss != "l2"},
      {"--lower", given.lower.has_value()},
      {"--upper", given.upper.has_value()},
      {"--analysis", gauge.analysis.has_value()},
      {"--colour", arguments.target.colour},
      {"--known", given.known.has_value()},
      {"--report", given.report.has_value()},
  }};
  for (const auto& [name, is_given] : options)
    require(!is_given, "{} cannot run distributed", name);
  check_loss(given);
}

io::NpyMatrix matrix_file(const TargetArguments& target) {
  const Parameters files = parse_pairs("--let", target.bindings);
  const auto named = files.find(target.expression.value_or(""));
  require(!target.problem && target.settings.empty() && named != files.end() &&
              io::extension_of(named->second.text()) == ".npy",
          "--distribute splits one matrix in a .npy file, given as --op A --let A=FILE.npy");
  return io::NpyMatrix(named->second.text());
}

Operator read_own_part(const mpi::Communicator& ranks, const io::NpyMatrix& file, bool by_rows) {
  const mpi::Share rows = by_rows ? ranks.share(file.rows()) : mpi::Share{0, file.rows()};
  const mpi::Share cols = by_rows ? mpi::Share{0, file.cols()} : ranks.share(file.cols());
  const auto read = [&]<class T>(T /*scalar*/) {
    return Operator(matrix(file.block<T>(rows.first, cols.first, rows.count, cols.count)));
  };
  return (by_rows ? mpi::vcat : mpi::hcat)(ranks,
                                           {file.is_complex() ? read(Complex()) : read(0.0)});
}

/// A placeholder for the whole matrix, for use wherever only the size and the field matter.
Target whole_target(const io::NpyMatrix& file, const Arguments& arguments) {
  const std::string name = arguments.target.expression.value_or("");
  const Operator size = zeros(file.rows(), file.cols());
  Target target{file.is_complex() ? Operator(detail::Named<true>(name, size))
                                  : detail::Named<false>(name, size)};
  if (arguments.solve.b)
    target.data = read_user_data(*arguments.solve.b, arguments, Shape{file.rows()});
  return target;
}

Solution solve_in_parts(const Operator& A, const Measurements& data, const SolveArguments& given,
                        SolveOptions options) {
  SolveWatcher watcher(true);
  SolveWatcher::heed_termination();
  options.monitor = watcher.monitor();
  options.monitor.keep_history = given.history_out.has_value();
  return data.in_working_scalar(given, A.is_complex(), [&]<class T>(const Matrix<T>& b) {
    const Result<T> result = solve(A, mpi::part_of(A.range(), b), options);
    const auto whole = [&](const Space& space, const Matrix<T>& part) {
      return data.unstacked(Vector<T>(mpi::gather(space, part).reshaped()));
    };
    return Solution{static_cast<const SparseOutcome&>(result),
                    whole(A.domain(), result.x_matrix()),
                    whole(A.range(), result.y_matrix()),
                    {}};
  });
}

}  // namespace

ExitCode distributed_solve(const mpi::Communicator& ranks, const Arguments& arguments) {
  return ranks.together([&] {
    const SolveArguments& given = arguments.solve;
    refuse_what_needs_one_machine(arguments);
    const io::NpyMatrix file = matrix_file(arguments.target);
    const Target target = whole_target(file, arguments);
    const Measurements data(given, target);
    const mpi::Share unknowns = ranks.share(file.cols());
    const SolveOptions options =
        make_options(arguments, target, data, Held{unknowns.first, unknowns.count});
    const Solving solving{target, data, options};
    const Signal signal(arguments, target, data.count());
    ranks.together([&] {
      if (ranks.rank() != 0) return;
      refuse_overwriting(arguments);
      check_outputs(given, solving, signal);
    });

    Solution solution = solve_in_parts(read_own_part(ranks, file, given.distribute == "rows"), data,
                                       given, options);
    solution.ranks = ranks.size();
    if (ranks.rank() == 0) deliver(arguments, solving, signal, solution);
    return exit_code(solution.outcome);
  });
}

}  // namespace sparsop::cli
