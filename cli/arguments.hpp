// The command line, as plain values.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sparsop::cli {

enum ExitCode : char {
  success = 0,
  /// Bad usage or input. No output file was touched.
  bad_input = 2,
  /// The command ran, but did not reach what was asked for.
  not_reached = 3,
};

/// A Sparco problem, or an operator in Spot's syntax.
struct TargetArguments {
  std::optional<std::string> problem;
  std::vector<std::string> settings;
  std::uint64_t seed = 0;
  std::optional<std::string> data_dir;
  std::optional<std::string> expression;
  std::vector<std::string> bindings;
  /// Keep the channels of the pictures that are read.
  bool colour = false;
};

/// --norm, and the files and expressions that go with it.
struct GaugeArguments {
  /// If empty, the problem's own gauge, or without a problem l1.
  std::string norm;
  std::vector<std::string> options;
  std::optional<std::string> groups;
  std::optional<std::string> shape;
  std::optional<std::string> weights;
  std::optional<std::string> signs;
  std::optional<std::string> analysis;
};

/// The options of the commands that run a solver.
struct SolveArguments {
  std::optional<std::string> b;
  std::optional<std::string> known;
  std::optional<double> sigma;
  std::optional<double> tau;
  std::optional<double> lambda;
  std::string loss = "l2";
  std::optional<double> delta;
  /// Each of these three is a number or a file.
  std::optional<std::string> background;
  std::optional<std::string> lower;
  std::optional<std::string> upper;
  double damp = 0;
  std::optional<std::string> preconditioner;
  std::optional<std::ptrdiff_t> restart;
  std::optional<std::ptrdiff_t> points;
  std::string solver = "auto";
  std::vector<std::string> solver_options;
  std::optional<double> tolerance;
  std::optional<std::ptrdiff_t> max_products;
  std::optional<std::ptrdiff_t> max_iterations;
  std::optional<double> max_time;
  bool no_proof = false;
  std::optional<std::string> x0;
  std::optional<std::string> start;
  std::optional<int> threads;
  std::optional<std::string> fft_wisdom;
  std::optional<std::string> precision;
  std::optional<std::string> out;
  std::optional<std::string> dual_out;
  std::optional<std::string> analysis_dual_out;
  std::optional<std::string> state_out;
  std::optional<std::string> signal_out;
  std::optional<std::string> history_out;
  std::optional<std::string> report;
  std::optional<std::string> distribute;
};

struct BenchArguments {
  std::vector<std::string> problems;
  std::vector<std::string> solvers;
  std::optional<double> misfit;
  std::vector<std::string> outputs;
  bool csv = false;
  bool quiet = false;
};

/// Each command reads the members that it has options for.
struct Arguments {
  TargetArguments target;
  SolveArguments solve;
  GaugeArguments gauge;
  BenchArguments bench;
  /// What to minimise: an expression, or a problem's name.
  std::string sum;
  /// What to list.
  std::string subject;
  std::string x;
  std::string out;
  std::string dir;
  std::optional<int> rate;
  std::optional<int> bits;
  bool adjoint = false;
  bool json = false;
};

ExitCode solve_command(const Arguments& arguments);
ExitCode minimize_command(const Arguments& arguments);
ExitCode lstsq_command(const Arguments& arguments);
ExitCode pareto_command(const Arguments& arguments);
ExitCode bench_command(const Arguments& arguments);
ExitCode coherence_command(const Arguments& arguments);
ExitCode recoverable_command(const Arguments& arguments);
ExitCode list_command(const Arguments& arguments);
ExitCode show_command(const Arguments& arguments);
ExitCode check_command(const Arguments& arguments);
ExitCode apply_command(const Arguments& arguments);
ExitCode dense_command(const Arguments& arguments);
ExitCode export_command(const Arguments& arguments);
ExitCode convert_command(const Arguments& arguments);

}  // namespace sparsop::cli
