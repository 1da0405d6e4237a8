// Registers a problem and a solver of its own, and benchmarks them beside the library's.
#include <sparsop/operators/filters/heaviside.hpp>
#include <sparsop/solvers/own_solver.hpp>
#include <sparsop/sparco/benchmark/benchmark.hpp>
#include <sparsop/sparco/definition.hpp>

using namespace sparsop;

/// A staircase with k steps, seen with noise.
static sparco::Instance staircase(sparco::Inputs& inputs) {
  constexpr Index n = 32;
  Vector<double> steps = Vector<double>::Zero(n);
  for (const Index i : inputs.random.positions(n, inputs.parameters.integer("k", 1, n))) {
    steps[i] = inputs.random.sign();
  }
  return {.B = heaviside(n), .x0 = steps, .noise = 0.1 * inputs.random.normal_vector(n)};
}

/// Projected gradient descent with a fixed step.
static void projected_gradient(SolverTask<double>& task) {
  const double step = task.parameters().number("step", 0, 2) / std::pow(task.operator_norm(), 2);
  while (task.proceeds()) {
    task.move_to(
        task.project(task.x() + (step * task.negative_gradient()), task.tau().value_or(0)));
  }
}

int main() {
  sparco::register_problem({.name = "staircase", .parameters = {{"k", 4, "steps"}}}, staircase);
  register_solver({.name = "projected",
                   .formulations = {"tau"},
                   .parameters = {{"step", 1, "the step, times |A|^2"}}},
                  projected_gradient);

  const sparco::Comparison comparison =
      sparco::benchmark(sparco::load_any("staircase"),
                        {{"projected"}, {"projected", {{"step", 1.9}}}, {"spgl1"}, {"fista"}},
                        {.stop = {.max_products = 1'000'000}});
  for (const sparco::BenchmarkRow& row : comparison.rows) {
    fmt::print("{:20} {:8} {:8} {} products\n", row.solver, row.formulation, row.status,
               row.outcome.value_or(SparseOutcome()).products);
  }
  return std::ranges::all_of(comparison.rows, &sparco::BenchmarkRow::is_solved) ? 0 : 1;
}
