// Sums whose minimisers are known in closed form, through the C++ interface. tests/python has each
// term against its definition, and the comparison with a cone solver.
#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/engine/sums/dual_repair.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
namespace {

bool is_near(const Array& x, const Vector<double>& expected, double allowed) {
  return (x.vector<Complex>() - expected).norm() <= allowed;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sums)

// Entry by entry, the minimiser is b shrunk by 1, halved, and clipped to the box.
BOOST_AUTO_TEST_CASE(the_elastic_net_in_a_box_in_every_scalar) {
  const auto solves = []<class T>(T /*scalar*/) {
    const Vector<T> b = column({5, -0.5, -2, 2}).cast<T>();
    const terms::Sum problem = terms::least_squares({}, b) + terms::one_norm() +
                               terms::least_squares() + terms::box(-0.25, 1.5);
    for (const SolverInfo& solver : list_sum_solvers()) {
      if (solver.name == "fista") continue;
      const SumResult result =
          minimize(problem, {.stop = {.tolerance = 1e-5}, .solver = solver.name});
      BOOST_TEST((result.status == Status::optimal), solver.name);
      BOOST_TEST(is_near(result.x, column({1.5, 0, -0.25, 0.5}), 0.02), solver.name);
      BOOST_TEST((!result.x.is_complex() && result.x.is_single() == (sizeof(RealOf<T>) == 4)));
      BOOST_TEST(certify(problem, result.x, result.duals, 1e-5).optimal);
    }
  };
  solves(0.0);
  solves(0.0F);
  solves(Complex());
  solves(std::complex<float>());
}

BOOST_AUTO_TEST_CASE(one_number_that_fits_many) {
  const Operator ones_column = Matrix<double>::Ones(5, 1);
  const Vector<double> b = column({0, 1, 2, 3, 14});
  const auto fit = [](const terms::Sum& loss) {
    return minimize(loss, {.stop = {.tolerance = 1e-10}}).x;
  };
  BOOST_TEST(is_near(fit(terms::least_squares(ones_column, b)), column({4}), 1e-4));
  BOOST_TEST(is_near(fit(terms::poisson(ones_column, b, 1.5)), column({2.5}), 1e-4));
  BOOST_TEST(is_near(fit(terms::one_norm(ones_column, b)), column({2}), 1e-4));
  BOOST_TEST(is_near(fit(terms::max_norm(ones_column, b)), column({7}), 1e-4));
  // Four residuals lie within delta, and the fifth pulls with the force delta.
  BOOST_TEST(is_near(fit(terms::huber(ones_column, b, 4)), column({2.5}), 1e-4));
  BOOST_TEST(is_near(fit(terms::logistic(ones_column, column({1, 1, -1, 1, 1}))),
                     column({std::log(4.0)}), 1e-4));
}

// min |x - b|^2 / 2 + |x|_1 has x = (2, 0), the objective 2.625, and the duals -+(1, 0.5).
BOOST_AUTO_TEST_CASE(the_certificate_by_hand) {
  const terms::Sum problem = terms::least_squares({}, column({3, 0.5})) + terms::one_norm();
  const Vector<double> u = column({1, 0.5});
  const auto judged = [&](const Vector<double>& first, const Vector<double>& second) {
    return certify(problem, column({2, 0}), {first, second});
  };
  BOOST_TEST(judged(-u, u).optimal);
  BOOST_TEST(close(column({judged(-u, u).dual_objective}), column({2.625})));
  BOOST_TEST(close(column({judged(-u / 2, u / 2).dual_objective}), column({1.625 - 0.15625})));
  BOOST_TEST(judged(-2 * u, 2 * u).dual_objective == 0);
  BOOST_TEST(judged(-u, (1 - 1e-8) * u).dual_objective == 0);
}

// Random duals give an e of both signs, and x >= 0 takes only one. But A has positive entries.
BOOST_AUTO_TEST_CASE(the_repair_gives_a_true_bound_from_any_duals) {
  const Matrix<double> A = table({{2, 1}, {1, 2}, {1, 1}});
  const Vector<double> b = column({3, -1, 0});
  // The second entry is 0 at the optimum, and the first is <a, b> / |a|^2.
  const double optimum = (b.squaredNorm() - (25.0 / 6)) / 2;
  const terms::Sum problem = terms::least_squares(A, b) + terms::nonnegative();
  const detail::SumLayout layout = detail::layout_of(problem);
  detail::Run run("test", A, {}, {});
  detail::WorkSum sum(problem, layout, run);
  for (int seed = 0; seed < 20; ++seed) {
    detail::SumIterate iterate{
        .x = layout.zeros(), .u = sum.zeros(layout.zeros()), .steps = {1, 1}};
    for (detail::WorkVector& u : iterate.u) u.set_random(seed);
    detail::DualRepair repair(sum, iterate);
    repair.absorb();
    const detail::DualBound& bound = repair.best();
    BOOST_REQUIRE(bound.u.size() == 2);
    const Vector<double>& y = bound.u[0].as<double>();
    BOOST_TEST(bound.value <= optimum);
    BOOST_TEST((A.transpose() * y).minCoeff() >= -1e-12);
    BOOST_TEST(std::abs(bound.value + (y.squaredNorm() / 2) + b.dot(y)) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(functions_of_your_own) {
  // |z - 3|^2 / 2
  const terms::Functions near_three{
      .value = [](const Array& z) { return (z.vector().array() - 3).square().sum() / 2; },
      .prox = [](const Array& z,
                 double step) { return Array((z.vector().array() + (3 * step)) / (1 + step)); },
      .conjugate =
          [](const Array& u) { return (u.vector().squaredNorm() / 2) + (3 * u.vector().sum()); }};
  const SumResult result =
      minimize(terms::from_functions(near_three) + terms::one_norm({}, column({0, 3.5})),
               {.stop = {.tolerance = 1e-10}});
  BOOST_TEST((result.status == Status::optimal));
  BOOST_TEST(is_near(result.x, column({2, 3.5}), 1e-4));
}

BOOST_AUTO_TEST_CASE(a_result_of_either_kind_is_a_start) {
  const Operator A = gaussian(12, 30);
  const Vector<double> b = Random(1).normal_vector(12);
  const terms::Sum lasso = terms::least_squares(A, b) + terms::one_norm();
  const auto solved = solve(A, b, {.lambda = 1});
  const SumResult resumed = minimize(lasso, {.start = solved, .solver = "admm"});
  BOOST_TEST((resumed.status == Status::optimal && resumed.iterations == 0));
  BOOST_TEST(solve(A, b, {.lambda = 1, .start = minimize(lasso, {.solver = "admm"})}).iterations ==
             0);
}

BOOST_AUTO_TEST_CASE(x_in_the_callback_has_its_shape_and_its_bounds) {
  const Array b = Array(Random(2).normal_vector(12)).reshaped({3, 4});
  const auto callback = [](const Progress& now) {
    const Array x = now.x();
    return x.shape() == Shape{3, 4} && x.vector().minCoeff() >= 0;
  };
  const SumResult result = minimize(
      terms::huber({}, b) + terms::total_variation(gradient({3, 4})) + terms::nonnegative(),
      {.monitor = {.callback = callback, .keep_history = true}});
  BOOST_TEST((result.status == Status::optimal));
  BOOST_TEST(std::ssize(result.history) == result.iterations);
  BOOST_TEST(!result.history.back().x);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
