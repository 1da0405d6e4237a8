// The commands that write arrays: apply, dense and export.
#include <filesystem>

#include <sparsop/io/files.hpp>
#include <sparsop/operators/interface/analysis.hpp>

#include "target.hpp"

namespace sparsop::cli {

ExitCode apply_command(const Arguments& arguments) {
  const Operator A = load_target(arguments.target).A;
  const Array x = arguments.adjoint ? read_vectors(arguments.x, A.rows(), "rows")
                                    : read_vectors(arguments.x, A.cols(), "columns");
  io::check_writable({arguments.out});
  io::write_array(arguments.out, multiply(A, x, arguments.adjoint));
  return success;
}

ExitCode dense_command(const Arguments& arguments) {
  const Operator A = load_target(arguments.target).A;
  io::check_writable({arguments.out});
  io::write_array(arguments.out, A.is_complex() ? Array(dense<Complex>(A)) : Array(dense(A)));
  return success;
}

ExitCode export_command(const Arguments& arguments) {
  const std::optional<AnyProblem> problem = load_target(arguments.target).problem;
  if (!problem) detail::fail("export takes a problem");
  const std::filesystem::path folder = arguments.dir;
  std::vector<io::Output> outputs{{folder / "b.npy", problem->b},
                                  {folder / "signal.npy", problem->signal}};
  if (problem->x0) outputs.push_back({folder / "x0.npy", *problem->x0});

  std::error_code error;
  std::filesystem::create_directories(folder, error);
  require(!error, "cannot make the folder {}: {}", arguments.dir, error.message());
  io::write_arrays(outputs);
  for (const io::Output& output : outputs) fmt::print("{}\n", output.path.string());
  return success;
}

}  // namespace sparsop::cli
