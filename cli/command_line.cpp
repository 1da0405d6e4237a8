// Declares the commands and their options, and turns errors into messages and exit codes.
#include "command_line.hpp"

#include <csignal>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <map>
#include <new>
#include <stdexcept>
#include <unistd.h>

#include "dispatch.hpp"
#include "norm_options.hpp"
#include "overwriting.hpp"
#include "parsing.hpp"
#include "tuning.hpp"

namespace sparsop::cli {
namespace {

template <class Value>
void add_count(CLI::App& command, const std::string& name, Value& value, const std::string& help) {
  command.add_option(name, value, help)->transform(CLI::Validator(require_count, ""));
}

/// A repeatable option that takes one value each time, and so leaves a positional alone.
CLI::Option* add_pairs(CLI::App& command, const std::string& name, std::vector<std::string>& pairs,
                       const std::string& form, const std::string& help) {
  return command.add_option(name, pairs, help)->allow_extra_args(false)->type_name(form);
}

void add_problem_options(CLI::App& command, TargetArguments& target) {
  add_pairs(command, "--set", target.settings, "KEY=VALUE", "A parameter of the problem");
  add_count(command, "--seed", target.seed, "The seed of everything random (default 0)");
  command
      .add_option("--data-dir", target.data_dir,
                  "The folder of Sparco's data files (default $SPARSOP_DATA); without one, "
                  "stand-ins are built")
      ->check(CLI::ExistingDirectory);
}

void add_problem(CLI::App& command, TargetArguments& target) {
  command.add_option("problem", target.problem, "A problem's name or number; see 'list problems'");
  add_problem_options(command, target);
}

void add_colour(CLI::App& command, TargetArguments& target) {
  command.add_flag("--colour,--color", target.colour,
                   "Keep a picture's channels, or take an array's last axis for channels");
}

void add_bindings(CLI::App& command, TargetArguments& target) {
  add_pairs(command, "--let", target.bindings, "NAME=FILE", "An array for a name in EXPR");
  add_colour(command, target);
}

void add_expression(CLI::App& command, TargetArguments& target) {
  command.add_option("--op", target.expression, "Or an operator, in Spot's syntax")
      ->type_name("EXPR");
  add_bindings(command, target);
}

void add_file(CLI::App& command, const std::string& name, std::optional<std::string>& path,
              const std::string& help) {
  command.add_option(name, path, help)->type_name("FILE");
}

void add_budgets(CLI::App& command, SolveArguments& solve) {
  add_count(command, "--max-products", solve.max_products, "Budget of products with A or A'");
  add_count(command, "--max-iterations", solve.max_iterations, "Budget of iterations");
  command.add_option("--max-time", solve.max_time, "Budget of seconds");
  add_count(command, "--threads", solve.threads, "The most threads to use");
  add_file(command, "--fft-wisdom", solve.fft_wisdom,
           "Measure the FFT plans, and keep them in this file for later runs");
}

void add_precision(CLI::App& command, SolveArguments& solve, const std::string& usual) {
  command
      .add_option("--precision", solve.precision,
                  "The precision of the work and the results (default " + usual + ")")
      ->check(one_of({"single", "double"}));
}

/// The options of every command that fits data.
void add_run_options(CLI::App& command, SolveArguments& solve) {
  add_file(command, "--b", solve.b,
           "The data: a vector, a picture, an array of the output shape, or a matrix whose columns "
           "are several measurement vectors");
  add_file(
      command, "--known", solve.known,
      "Use only the entries of the data that are 1 or white here; a grey mask serves all channels");
  add_budgets(command, solve);
  add_precision(command, solve, "double");
}

void add_start_and_answer(CLI::App& command, SolveArguments& solve) {
  add_file(command, "--x0", solve.x0, "A starting point");
  add_file(command, "--out", solve.out, "Write x, which is shaped if the data is");
  add_file(command, "--signal-out", solve.signal_out,
           "Write the recovered signal, also as a picture, a stack or sound");
}

void add_shape(CLI::App& command, GaugeArguments& gauge) {
  command
      .add_option("--shape", gauge.shape,
                  "The shape of x, read by columns (default the operator's, or else the data's)")
      ->type_name("ROWSxCOLS[x...]");
}

void add_gauge_options(CLI::App& command, GaugeArguments& gauge) {
  command
      .add_option("--norm", gauge.norm,
                  "The gauge k (default l1, or the problem's own)" + norm_help())
      ->check(one_of(norm_words()));
  add_pairs(
      command, "--norm-option", gauge.options, "KEY=VALUE",
      "A parameter of the gauge; axes count from 0, as in axes=1,2 or channel_axis=0|-1|none");
  add_file(command, "--groups", gauge.groups,
           "For " + norms_with_groups() + ": a label for each entry");
  add_shape(command, gauge);
  add_file(command, "--weights", gauge.weights,
           "A weight for each entry, group, row or pixel; 0 leaves it unpenalised");
  add_file(command, "--signs", gauge.signs,
           "For each entry of x, 1 (not negative), -1 (not positive) or 0");
}

void add_report(CLI::App& command, SolveArguments& solve) {
  command.add_option("--report", solve.report, "Write a page to look at")->type_name("FILE.html");
}

void add_solver(CLI::App& command, SolveArguments& solve) {
  command.add_option("--solver", solve.solver, "See 'list solvers' (default auto)");
  add_pairs(command, "--option", solve.solver_options, "KEY=VALUE", "A parameter of the solver");
  command.add_option("--tol", solve.tolerance, "Relative tolerance (default 1e-4)");
}

void add_proof_and_history(CLI::App& command, SolveArguments& solve) {
  command.add_flag("--no-proof", solve.no_proof,
                   "Spend nothing on a bound, and stop when the estimated error is within --tol");
  add_file(command, "--history-out", solve.history_out,
           "Write a row for each iteration: products, seconds, objective, |r|, k(x), gap");
}

/// The options of every command that runs one sparse solver.
void add_sparse_options(CLI::App& command, SolveArguments& solve, GaugeArguments& gauge) {
  add_solver(command, solve);
  add_gauge_options(command, gauge);
  add_run_options(command, solve);
  add_report(command, solve);
}

void add_formulations(CLI::App& command, SolveArguments& solve) {
  command.add_option("--sigma", solve.sigma,
                     "Minimise k(x) with |Ax - b| <= sigma (default 0, or the problem's own)");
  command.add_option("--tau", solve.tau, "Minimise |Ax - b| with k(x) <= tau");
  command.add_option("--lambda", solve.lambda, "Minimise |Ax - b|^2 / 2 + lambda k(x)");
}

void add_loss_and_bounds(CLI::App& command, SolveArguments& solve) {
  command
      .add_option("--loss", solve.loss,
                  "With --lambda, the misfit in place of |Ax - b|^2 / 2 (default l2)")
      ->check(one_of({"l2", "l1", "huber", "poisson"}));
  command.add_option("--delta", solve.delta,
                     "For huber: the residual beyond which the loss is linear (default 1)");
  const auto add_values = [&](const char* name, std::optional<std::string>& values,
                              const char* help) {
    command.add_option(name, values, help)->type_name("NUMBER|FILE");
  };
  add_values("--background", solve.background,
             "For poisson: the counts have the means Ax + background (default 0)");
  add_values("--lower", solve.lower, "A lower bound on the entries of x");
  add_values("--upper", solve.upper, "An upper bound on the entries of x");
}

void add_solve_options(CLI::App& command, SolveArguments& solve, GaugeArguments& gauge) {
  add_formulations(command, solve);
  add_loss_and_bounds(command, solve);
  add_sparse_options(command, solve, gauge);
  command.add_option("--analysis", gauge.analysis, "Take the norm of Wx, with W in Spot's syntax")
      ->type_name("EXPR");
  add_start_and_answer(command, solve);
  add_file(command, "--dual-out", solve.dual_out, "Write the dual vector y");
  add_file(command, "--analysis-dual-out", solve.analysis_dual_out,
           "For tv and --analysis: write the u with A'y = W'u");
  add_proof_and_history(command, solve);
  command
      .add_option("--distribute", solve.distribute,
                  "Under mpirun: split a .npy matrix among the ranks")
      ->check(one_of({"rows", "columns"}));
}

void add_minimize_options(CLI::App& command, Arguments& arguments) {
  SolveArguments& solve = arguments.solve;
  command
      .add_option("sum", arguments.sum,
                  "A sum in Spot's syntax, as in \"least_squares(A, b) + 2*one_norm()\" (see 'list "
                  "terms'), or a problem that has one")
      ->required()
      ->type_name("EXPR");
  add_bindings(command, arguments.target);
  add_problem_options(command, arguments.target);
  add_solver(command, solve);
  add_proof_and_history(command, solve);
  add_budgets(command, solve);
  add_precision(command, solve, "that of the data");
  add_shape(command, arguments.gauge);
  add_start_and_answer(command, solve);
  add_file(command, "--state-out", solve.state_out,
           "Write x and the duals u1, u2, ... of the terms into one .npz, .mat or .h5 file");
  add_file(command, "--start", solve.start, "Resume from a file of --state-out");
  command.get_option("--start")->excludes("--x0");
  add_report(command, solve);
}

void add_pareto_options(CLI::App& command, SolveArguments& solve, GaugeArguments& gauge) {
  command.add_option("--sigma", solve.sigma, "End the curve at this misfit (default 0)");
  command.add_option("--tau", solve.tau, "Or at this value of k(x)");
  add_count(command, "--points", solve.points, "Points, evenly spaced in tau (default 20)");
  add_sparse_options(command, solve, gauge);
  add_file(command, "--out", solve.out, "Write the columns tau, sigma and lambda");
}

void add_bench_options(CLI::App& command, Arguments& arguments) {
  BenchArguments& bench = arguments.bench;
  command
      .add_option(
          "problems,--problems,--problem", bench.problems,
          "Names, numbers or sets: sparco (default), workloads, joint, nonneg, completion, all")
      ->delimiter(',');
  add_problem_options(command, arguments.target);
  add_expression(command, arguments.target);
  add_file(command, "--b", arguments.solve.b, "The data, for --op");
  add_pairs(command, "--solvers,--solver", bench.solvers, "NAME[:KEY=VALUE],...",
            "The solvers (default spgl1,parnes,nesta,fista, or those for sums)")
      ->delimiter(',');
  add_formulations(command, arguments.solve);
  command.add_option("--misfit", bench.misfit, "Or sigma as a share of |b|");
  add_gauge_options(command, arguments.gauge);
  command.add_option("--tol", arguments.solve.tolerance, "The shared tolerance (default 1e-4)");
  add_budgets(command, arguments.solve);
  command.footer("The budgets are for each run. With none, each gets 10 seconds.");
  add_pairs(command, "--out", bench.outputs, "FILE", "Write the rows as .csv, .json or .txt");
  add_report(command, arguments.solve);
  command.add_flag("--csv", bench.csv, "Print CSV")->excludes("--json");
  command.add_flag("--quiet", bench.quiet, "Show no progress");
}

void add_recoverable_options(CLI::App& command, SolveArguments& solve) {
  add_file(command, "--x0", solve.x0, "The vector to test; by default, the problem's own");
  command.add_option("--tol", solve.tolerance,
                     "The margin below 1 that a proof needs (default 1e-6)");
  add_budgets(command, solve);
  add_file(command, "--dual-out", solve.dual_out, "Write the best dual vector, if there is one");
}

void add_lstsq_options(CLI::App& command, SolveArguments& solve, GaugeArguments& gauge) {
  command.add_option("--damp", solve.damp, "Minimise |Ax - b|^2 + damp^2 |x|^2 (default 0)");
  command.add_option("--solver", solve.solver,
                     "auto (default), lsqr or lsmr; for a square A also cg, minres, symmlq, gmres, "
                     "bicg, bicgstab, cgs or qmr");
  command
      .add_option("--preconditioner", solve.preconditioner,
                  "An approximate inverse, in Spot's syntax")
      ->type_name("EXPR");
  add_count(command, "--restart", solve.restart,
            "The steps of gmres between restarts (default 50)");
  command.add_option("--tol", solve.tolerance,
                     "Backward error (default 1e-8, or 1e-5 in single precision)");
  add_run_options(command, solve);
  add_shape(command, gauge);
  add_start_and_answer(command, solve);
  add_report(command, solve);
}

int dispatch(const Command& solver, int argc, const char* const* argv, bool writes_files) {
  CLI::App app("Matrix-free linear operators and sparse recovery.", "sparsop");
  app.set_version_flag("--version", "sparsop " SPARSOP_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "A FILE may name a variable or column, and options: data.mat:A, b.csv:volts:decimal=comma.");
  Arguments arguments;
  std::map<const CLI::App*, Command> actions;
  const auto add_command = [&](const char* name, const char* help,
                               const Command& action) -> CLI::App& {
    CLI::App* command = app.add_subcommand(name, help);
    actions[command] = action;
    return *command;
  };

  auto& solve = add_command("solve", "Find a sparse x with Ax near b, with proof", solver);
  auto& minimize = add_command(
      "minimize", "Minimise a sum of losses, norms and constraints, with proof", minimize_command);
  auto& lstsq = add_command("lstsq", "Solve least squares or a linear system", lstsq_command);
  auto& pareto =
      add_command("pareto", "Trace the trade-off of misfit against k(x)", pareto_command);
  auto& bench = add_command("bench", "Compare solvers at one accuracy", bench_command);
  auto& coherence = add_command("coherence", "Find the two most alike columns", coherence_command);
  auto& recoverable = add_command("recoverable", "Test whether basis pursuit recovers a given x",
                                  recoverable_command);
  auto& list = add_command("list", "List the problems, solvers, operators or terms", list_command);
  auto& show =
      add_command("show", "Print sizes, shapes, structure and the expression", show_command);
  auto& apply = add_command("apply", "Multiply a vector, an array, or each column", apply_command);
  auto& dense = add_command("dense", "Write the operator as a matrix", dense_command);
  auto& check = add_command("check", "Test the adjoint with the dot test", check_command);
  auto& save = add_command("export", "Write a problem's vectors", export_command);
  auto& convert = add_command("convert", "Write a file's array in another format", convert_command);

  for (CLI::App* command :
       {&solve, &lstsq, &pareto, &coherence, &recoverable, &show, &apply, &dense, &check}) {
    add_problem(*command, arguments.target);
    add_expression(*command, arguments.target);
  }
  add_solve_options(solve, arguments.solve, arguments.gauge);
  add_minimize_options(minimize, arguments);
  add_pareto_options(pareto, arguments.solve, arguments.gauge);
  add_recoverable_options(recoverable, arguments.solve);
  add_lstsq_options(lstsq, arguments.solve, arguments.gauge);
  for (CLI::App* command : {&solve, &minimize, &lstsq, &pareto, &bench, &coherence, &recoverable,
                            &list, &show, &check}) {
    command->add_flag("--json", arguments.json, "Print JSON");
  }
  add_bench_options(bench, arguments);
  list.add_option("what", arguments.subject, "What to list")
      ->required()
      ->check(one_of({"problems", "solvers", "sum-solvers", "operators", "terms"}));
  apply
      .add_option("--x", arguments.x,
                  "A vector, a matrix of columns, or an array of the input shape")
      ->required()
      ->type_name("FILE");
  apply.add_flag("--adjoint", arguments.adjoint, "Multiply by A'");
  for (CLI::App* command : {&apply, &dense}) {
    command->add_option("--out", arguments.out, "Write the result")->required()->type_name("FILE");
  }
  add_problem(save, arguments.target);
  save.get_option("problem")->required();
  save.add_option("--dir", arguments.dir, "The folder, made if need be")->required();
  convert.add_option("from", arguments.x, "The file to read")->required();
  convert.add_option("to", arguments.out, "The file to write")->required();
  add_count(convert, "--rate", arguments.rate, "For a .wav file, the samples in a second");
  add_count(convert, "--bits", arguments.bits, "For a picture: 8, 16, or 32 for TIFF's floats");
  add_colour(convert, arguments.target);

  // CLI11 takes an empty value, as from an unset shell variable, for an option left out.
  for (int i = 1; i < argc; ++i) {
    if (*argv[i] == '\0')
      throw std::invalid_argument(std::string("an empty value follows ") + argv[i - 1]);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    refuse_mistyped_word(app);
    throw std::invalid_argument(std::string(error.what()) + " (see --help)");
  }
  if (app.get_subcommands().empty()) {
    static_cast<void>(std::fputs(app.help().c_str(), stderr));
    return bad_input;
  }
  // Ranks may see different files, so they check together.
  if (!arguments.solve.distribute) refuse_overwriting(arguments);
  const ExitCode code =
      run_tuned(actions.at(app.get_subcommands().front()), arguments, writes_files);
  if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to standard output");
  return code;
}

int refuse(const char* cause) {
  static_cast<void>(std::fprintf(stderr, "sparsop: %s\n", cause));
  return bad_input;
}

/// Replaces this process by sparsop-mpi, from the same folder. It runs before parsing, so that a
/// mistyped option is reported by one rank alone.
int run_distributed(std::vector<const char*> words) {
  std::error_code ignored;
  const std::filesystem::path program =
      std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("sparsop-mpi");
  words.push_back(nullptr);
  execv(program.c_str(), const_cast<char* const*>(words.data()));
  return refuse(
      ("--distribute needs " + program.string() + "; install MPI and build with SPARSOP_BUILD_MPI")
          .c_str());
}

}  // namespace

int run(int argc, const char* const* argv) {
  const std::vector<const char*> words(argv, argv + argc);
  const auto asks_for_mpi = [](std::string_view word) {
    return word == "--distribute" || word.starts_with("--distribute=");
  };
  if (std::ranges::none_of(words, asks_for_mpi)) return run_with(solve_command, argc, argv);
  return run_distributed(words);
}

int run_with(const Command& solver, int argc, const char* const* argv, bool writes_files) {
  // Past a limit on the size of files, a write then fails like one on a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  try {
    return dispatch(solver, argc, argv, writes_files);
  } catch (const std::bad_alloc&) {
    return refuse("the problem is too large for the memory");
  } catch (const std::length_error&) {
    return refuse("the problem is too large for the memory");
  } catch (const std::exception& error) {
    return refuse(error.what());
  } catch (...) {
    return refuse("an operator or a solver threw something that is no std::exception");
  }
}

}  // namespace sparsop::cli
