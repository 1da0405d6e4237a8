#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/solvers/solvers.hpp>
#include <sparsop/sparco/benchmark/benchmark.hpp>
#include <sparsop/sparco/definition.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(registration)

// With A = I, the solution under lambda = 1 is (2, -3, 0): so sigma = 1.5 and tau = 5.
static const Vector<double> numbers{{3, -4, 0.5}};

static void define(const std::string& name, const sparco::Instance& instance) {
  sparco::register_problem({.name = name}, [instance](sparco::Inputs&) { return instance; });
}

BOOST_AUTO_TEST_CASE(a_problem_of_ones_own_is_loaded_and_solved_as_posed) {
  sparco::register_problem({.id = 10'001, .name = "own", .parameters = {{"gain", 1, "a factor"}}},
                           [](sparco::Inputs& inputs) {
                             return sparco::Instance{
                                 .x0 = inputs.parameters.number("gain", 0) * numbers,
                                 .lambda = 1,
                                 .gauge = NonNegative(),
                                 .optimal_one_norm = inputs.at_defaults(7.5)};
                           });
  BOOST_TEST(sparco::list_problems().back().set == "user");
  BOOST_TEST(sparco::load(10'001, {{{"gain", "1.0"}}}).optimal_one_norm.value_or(0) == 7.5);
  const auto problem = sparco::load("own", {{{"gain", 4}}});
  BOOST_TEST(!problem.optimal_one_norm);
  BOOST_TEST(close(sparco::solve(problem).x, column({11, 0, 1})));
  BOOST_TEST(close(sparco::solve(problem, {.tau = 4}).x, column({4, 0, 0})));
}

BOOST_AUTO_TEST_CASE(bad_problems_are_named) {
  const auto build = [](sparco::Inputs&) { return sparco::Instance(); };
  CHECK_REFUSES(sparco::register_problem({.name = "cosspike"}, build), "already a problem named");
  CHECK_REFUSES(sparco::register_problem({.name = "3"}, build), "not be empty or a number");
  CHECK_REFUSES(sparco::register_problem({.id = 13, .name = "low"}, build), "from 10000 on");
  CHECK_REFUSES(sparco::register_problem({.name = "idle"}, {}), "is empty");
  sparco::register_problem({.id = 10'002, .name = "empty"}, build);
  CHECK_REFUSES(sparco::register_problem({.id = 10'002, .name = "twin"}, build),
                "empty already has");
  CHECK_REFUSES(sparco::load("empty"), "give x0 or the signal");

  define("misfit", {.M = eye(4), .x0 = numbers});
  CHECK_REFUSES(sparco::load("misfit"), "M has 4 columns but B has 3 rows");
  define("short noise", {.x0 = numbers, .noise = numbers.head(2)});
  CHECK_REFUSES(sparco::load("short noise"), "the noise is 2 x 1, not 3 x 1");
  define("undeclared", {.x0 = imaginary_unit * numbers});
  CHECK_REFUSES(sparco::load<Complex>("undeclared"), "set is_complex");
  define("square", {.x0 = numbers, .layout = {2, 2}});
  CHECK_REFUSES(sparco::load("square"), "does not fit a signal of 3");
}

BOOST_AUTO_TEST_CASE(a_solver_of_ones_own_gets_counts_budgets_and_a_certificate) {
  const auto halfway = []<class T>(SolverTask<T>& task) {
    const double step = task.parameters().number("step", 0, 1);
    while (true) {
      task.move_to(task.prox(task.x() + (step * task.negative_gradient()),
                             step * task.lambda().value_or(0)));
    }
  };
  register_solver(
      {.name = "halfway", .formulations = {"lambda"}, .parameters = {{"step", 0.5, "the step"}}},
      halfway, halfway);
  const auto run = [](const auto& b, const Stopping& stop, const Parameters& own = {}) {
    return solve(eye(3), b, {.lambda = 1, .stop = stop, .solver = "halfway", .parameters = own});
  };
  const auto exact = run(numbers, {}, {{"step", 1}});
  // A'b and one move, and then the judge's two products and one more for a proof.
  BOOST_TEST((exact.status == Status::optimal && exact.products == 1 + 2 + 3));
  BOOST_TEST(close(exact.x, column({2, -3, 0})));
  BOOST_TEST(close(run(imaginary_unit * numbers, {}, {{"step", 1}}).x,
                   imaginary_unit * column({2, -3, 0})));
  BOOST_TEST((run(numbers.cast<float>(), {}).status == Status::optimal));
  for (const Stopping& budget : {Stopping{.max_products = 8}, Stopping{.max_iterations = 2}}) {
    const auto cut = run(numbers, budget);
    BOOST_TEST((cut.status == Status::limit && cut.products == 1 + 4 + 2));
    BOOST_TEST(close(cut.x, column({1.5, -2.25, 0})));
  }
  CHECK_REFUSES(run(numbers, {}, {{"stop", 1}}), "did you mean 'step'?");
  CHECK_REFUSES(solve(eye(3), numbers, {.solver = "halfway"}), "takes lambda, not sigma");
}

BOOST_AUTO_TEST_CASE(a_solver_cannot_claim_what_it_has_not_found) {
  register_solver(
      {.name = "fitter", .formulations = {"sigma"}, .parameters = {{"prove", 0, "whether to"}}},
      [](SolverTask<double>& task) {
        task.move_to(task.apply_adjoint(task.apply(task.b())));
        if (task.parameters().integer("prove", 0) == 1) task.offer_dual(task.b().cwiseSign());
      });
  BOOST_TEST((solve(eye(3), numbers, {.solver = "fitter"}).status == Status::converged));
  const auto proved = solve(eye(3), numbers, {.solver = "fitter", .parameters = {{"prove", 1}}});
  BOOST_TEST((proved.status == Status::optimal && proved.products == 6 + 3));
  CHECK_REFUSES(solve(eye(3), imaginary_unit * numbers, {.solver = "fitter"}), "complex data");

  const auto moving_to = [](const Vector<double>& x) {
    return [x](SolverTask<double>& task) { task.move_to(x); };
  };
  register_solver({.name = "short", .formulations = {"sigma"}}, moving_to(numbers.head(2)));
  CHECK_REFUSES(solve(eye(3), numbers, {.solver = "short"}), "a vector of 3 entries, got 2");
  register_solver({.name = "wild", .formulations = {"sigma"}}, moving_to(numbers * NAN));
  CHECK_REFUSES(solve(eye(3), numbers, {.solver = "wild"}), "wild: the vector given to move_to");
  CHECK_REFUSES(register_solver({.name = "fista", .formulations = {"tau"}}, moving_to(numbers)),
                "already a solver named");
  CHECK_REFUSES(register_solver({.name = "x", .formulations = {"rho"}}, moving_to(numbers)),
                "unknown formulation 'rho'");
  CHECK_REFUSES(register_solver({.name = "x"}, moving_to(numbers)), "list the formulations");
}

BOOST_AUTO_TEST_CASE(the_first_point_that_is_good_enough_is_the_result) {
  const auto problem = sparco::load("gausspike");
  const double wanted = problem.b.norm() / 4;
  for (const SolverInfo& solver : list_solvers()) {
    if (!solver.is_convex || solver.summary.empty()) continue;
    std::vector<double> passed;
    SolveOptions options{.solver = solver.name};
    const std::string& form = solver.formulations[0];
    if (form == "tau") options.tau = 25;
    if (form == "lambda") options.lambda = 1;
    options.monitor.is_good_enough = [&](double residual_norm, double /*gauge_value*/) {
      if (residual_norm <= wanted) passed.push_back(residual_norm);
      return residual_norm <= wanted;
    };
    const auto result = sparco::solve(problem, options);
    BOOST_TEST_REQUIRE((result.status == Status::converged && passed.size() == 1), solver.name);
    BOOST_TEST(std::abs((problem.b - (problem.A * result.x)).norm() - passed[0]) < 1e-9 * wanted,
               solver.name);
  }
}

BOOST_AUTO_TEST_CASE(a_benchmark_converts_from_any_formulation) {
  define("three", {.x0 = numbers, .sigma = 1.5});
  const sparco::AnyProblem problem = sparco::load_any("three");
  for (const sparco::BenchmarkOptions& options :
       {sparco::BenchmarkOptions(), {.tau = 5}, {.lambda = 1}, {.misfit = 1.5 / numbers.norm()}}) {
    const sparco::Comparison found =
        sparco::benchmark(problem, {{"spgl1"}, {"nesta-lasso"}, {"fista"}}, options);
    const sparco::Reference reference = found.reference.value_or(sparco::Reference());
    BOOST_TEST(close(column({reference.sigma, reference.tau, reference.lambda, reference.bound}),
                     column({1.5, 5, 1, 5}), 1e-4));
    BOOST_TEST((found.rows.size() == 3 &&
                std::ranges::all_of(found.rows, &sparco::BenchmarkRow::is_solved)));
  }
  const auto stop_in_fista = [](const std::string& run, const Progress&) { return run != "fista"; };
  const sparco::Comparison cut = sparco::benchmark(
      sparco::load_any("jitter"), {{"spgl1"}, {"fista"}, {"nesta"}}, {.callback = stop_in_fista});
  BOOST_TEST(
      (cut.is_interrupted && cut.rows.size() == 2 && cut.rows.back().status == "interrupted"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
