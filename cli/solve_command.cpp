#include <sparsop/io/files.hpp>
#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/matrix.hpp>
#include <sparsop/solvers/solve.hpp>

#include "printing.hpp"
#include "target.hpp"
#include "terminal.hpp"

namespace sparsop::cli {
namespace {

struct Solution {
  SparseOutcome outcome;
  Array x;
  Array y;
};

Array read_data(const SolveArguments& arguments, const Target& target) {
  if (arguments.b) return read_vectors(*arguments.b, target.A.rows(), "rows");
  if (!target.problem) detail::fail("--op needs the data: give --b FILE");
  return target.problem->b;
}

SolveOptions make_options(const SolveArguments& arguments, const Target& target, Index vectors) {
  SolveOptions options{.sigma = arguments.sigma,
                       .tau = arguments.tau,
                       .lambda = arguments.lambda,
                       .stop = {.tolerance = arguments.tolerance,
                                .max_iterations = arguments.max_iterations,
                                .max_products = arguments.max_products,
                                .max_time = arguments.max_time},
                       .solver = arguments.solver,
                       .parameters = parse_pairs("--option", arguments.solver_options)};
  if (target.problem && !options.sigma && !options.tau && !options.lambda) {
    options.sigma = target.problem->sigma;
  }
  if (options.stop.max_products) *options.stop.max_products /= vectors;
  if (arguments.x0) options.x0 = read_vectors(*arguments.x0, target.A.cols(), "columns");
  return options;
}

/// A vector that holds one column for each of b's, in b's form.
template <Scalar T>
Array shaped_like(const Array& b, const Vector<T>& values) {
  if (b.cols() == 1) return values;
  return Eigen::Map<const Matrix<T>>(values.data(), values.size() / b.cols(), b.cols());
}

// Several measurement vectors are one long one for kron(I, A), each product of which is one
// product with A for each of them.
template <Scalar T>
Solution solve_in(const Operator& A, const Array& b, SolveOptions options) {
  const auto vectors = static_cast<double>(b.cols());
  SolveWatcher watcher;
  options.monitor.callback = [&](Progress progress) {
    progress.products *= vectors;
    return watcher.report(progress);
  };
  const Operator stacked = b.cols() == 1 ? A : kron(std::vector<Operator>{eye(b.cols()), A});
  Result<T> result = solve(stacked, b.vector<T>(), options);
  result.products *= vectors;
  return {static_cast<const SparseOutcome&>(result), shaped_like(b, result.x),
          shaped_like(b, result.y)};
}

template <RealScalar Real>
Solution solve_in_precision(const Operator& A, const Array& b, const SolveOptions& options) {
  return A.is_complex() || b.is_complex() ? solve_in<std::complex<Real>>(A, b, options)
                                          : solve_in<Real>(A, b, options);
}

std::vector<std::filesystem::path> output_paths(const SolveArguments& arguments) {
  std::vector<std::filesystem::path> paths;
  for (const auto& path : {arguments.out, arguments.dual_out, arguments.signal_out}) {
    if (path) paths.emplace_back(*path);
  }
  return paths;
}

void write_outputs(const SolveArguments& arguments, const Target& target,
                   const Solution& solution) {
  std::vector<io::Output> outputs;
  if (arguments.out) outputs.push_back({*arguments.out, solution.x});
  if (arguments.dual_out) outputs.push_back({*arguments.dual_out, solution.y});
  if (arguments.signal_out && target.problem) {
    outputs.push_back({*arguments.signal_out, multiply(target.problem->B, solution.x)});
  }
  io::write_arrays(outputs);
}

void print_as_json(const SparseOutcome& outcome) {
  print_json({{"status", to_string(outcome.status)},
              {"message", outcome.message},
              {"solver", outcome.solver},
              {"objective", outcome.objective},
              {"dual_objective", outcome.dual_objective},
              {"gap", outcome.gap},
              {"residual_norm", outcome.residual_norm},
              {"gauge_value", outcome.gauge_value},
              {"nonzeros", outcome.nonzeros},
              {"products", json_number(outcome.products)},
              {"iterations", outcome.iterations},
              {"seconds", outcome.seconds}});
}

void print_as_text(const Target& target, const Solution& solution) {
  const SparseOutcome& outcome = solution.outcome;
  const Index vectors = solution.x.cols();
  fmt::print("{}{}\n", target.heading(),
             vectors > 1 ? fmt::format(", {} measurement vectors", vectors) : "");
  print_table({{"status", fmt::format("{}: {}", outcome.status, outcome.message)},
               {"objective", fmt::format("{:.8g}, lower bound {:.8g}, gap {:.1e}",
                                         outcome.objective, outcome.dual_objective, outcome.gap)},
               {"residual", fmt::format("{:.6g}", outcome.residual_norm)},
               {"nonzeros", fmt::format("{} of {}", outcome.nonzeros, solution.x.size())},
               {"work", fmt::format("{}, {} iterations, {} products, {:.3f} s", outcome.solver,
                                    outcome.iterations, outcome.products, outcome.seconds)}},
              "  ");
}

}  // namespace

ExitCode solve_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  if (given.threads) set_max_threads(*given.threads);
  const Target target = load_target(arguments.target);
  require(!given.signal_out || target.problem,
          "--signal-out needs a problem, which has a sparsity basis; with --op, write x with --out "
          "and use 'apply'");
  const Array b = read_data(given, target);
  const SolveOptions options = make_options(given, target, b.cols());
  io::check_writable(output_paths(given));

  const Solution solution = given.precision == "single"
                                ? solve_in_precision<float>(target.A, b, options)
                                : solve_in_precision<double>(target.A, b, options);
  write_outputs(given, target, solution);
  arguments.json ? print_as_json(solution.outcome) : print_as_text(target, solution);
  return solution.outcome.converged() ? success : not_reached;
}

}  // namespace sparsop::cli
