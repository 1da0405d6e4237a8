// The commands that write arrays: apply, dense and export.
#include <filesystem>

#include <sparsop/io/files.hpp>
#include <sparsop/operators/interface/analysis.hpp>

#include "problem_facts.hpp"
#include "target.hpp"

namespace sparsop::cli {
namespace {

/// Says that the data is a stand-in, which the file of an array cannot record.
void mention_stand_in(const Target& target) {
  if (target.is_stand_in()) fmt::print("{}\n", target.heading());
}

}  // namespace

ExitCode apply_command(const Arguments& arguments) {
  const Target target = load_target(arguments.target);
  const bool adjoint = arguments.adjoint;
  const Side side =
      adjoint ? Side{target.A.output_shape(), "rows"} : Side{target.A.input_shape(), "columns"};
  const Vectors x = read_vectors(arguments.x, side, arguments);
  const Operator A =
      x.values.rows() == size_of(side.shape) ? target.A : on_each_channel(target.A, x.channels);
  io::check_writable({arguments.out});
  const Shape shape = x.shape_of_result(adjoint ? A.input_shape() : A.output_shape());
  io::write_files({x.output(arguments.out, multiply(A, x.values, adjoint), shape)});
  mention_stand_in(target);
  return success;
}

ExitCode dense_command(const Arguments& arguments) {
  const Target target = load_target(arguments.target);
  const Operator& A = target.A;
  io::check_writable({arguments.out});
  io::write_array(arguments.out,
                  A.is_complex() ? Array::owning(dense<Complex>(A)) : Array::owning(dense(A)));
  mention_stand_in(target);
  return success;
}

ExitCode export_command(const Arguments& arguments) {
  const Target target = load_target(arguments.target);
  const auto& problem = target.problem;
  if (!problem) detail::fail("export takes a problem");
  const std::filesystem::path folder = arguments.dir;
  std::vector<io::Output> outputs{{folder / "b.npy", problem->b},
                                  {folder / "signal.npy", problem->signal}};
  if (problem->x0) outputs.push_back({folder / "x0.npy", *problem->x0});
  outputs.push_back({folder / "problem.json", json_text(problem_json(*problem))});

  std::error_code error;
  std::filesystem::create_directories(folder, error);
  require(!error, "cannot make the folder {}: {}", arguments.dir, error.message());
  io::write_files(outputs);
  mention_stand_in(target);
  for (const io::Output& output : outputs) fmt::print("{}\n", output.path.string());
  return success;
}

}  // namespace sparsop::cli
