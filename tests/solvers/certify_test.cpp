#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(certificates)

BOOST_AUTO_TEST_CASE(sigma_form) {
  const Vector<double> b = column({3, 4});
  const Vector<double> y = column({2, 2});
  const double optimum = 7 - std::sqrt(2);
  const Vector<double> x = b.array() - std::sqrt(0.5);
  const Certificate best = certify(eye(2), b, x, y, {.sigma = 1});
  BOOST_TEST(best.optimal);
  BOOST_TEST(close(column({best.objective, best.dual_objective}), column({optimum, optimum})));

  BOOST_TEST(!certify(eye(2), b, b, y, {.tolerance = 0}).optimal);

  const Certificate wasteful = certify(eye(2), b, b, y, {.sigma = 1});
  BOOST_TEST((wasteful.feasible && !wasteful.optimal));
  BOOST_TEST(close(column({wasteful.gap}), column({std::sqrt(2) / 7})));

  const Certificate outside = certify(eye(2), b, column({0, optimum}), y, {.sigma = 1});
  BOOST_TEST((outside.gap < 1e-15 && !outside.feasible && !outside.optimal));
}

// |b| = 100, so the allowance is tol * max(sigma, 1).
BOOST_AUTO_TEST_CASE(the_edge_of_feasibility) {
  const auto feasible = [](double sigma, double residual) {
    return certify(eye(1), column({100}), column({100 - residual}), column({1}),
                   {.sigma = sigma, .tolerance = 0.01})
        .feasible;
  };
  BOOST_TEST((feasible(0, 0.0099) && !feasible(0, 0.0101)));
  BOOST_TEST((feasible(10, 10.099) && !feasible(10, 10.101)));
}

BOOST_AUTO_TEST_CASE(tau_form) {
  const Vector<double> b = column({3, 4});
  const Certificate best = certify(eye(2), b, column({1, 2}), column({5, 5}), {.tau = 3});
  BOOST_TEST(best.optimal);
  BOOST_TEST(close(column({best.dual_objective}), column({std::sqrt(8)})));
  BOOST_TEST(!certify(eye(2), b, column({1, 2.001}), column({5, 5}), {.tau = 3}).feasible);
  BOOST_TEST(certify(eye(2), b, column({1, 2}), column({-1, 0}), {.tau = 3}).gap == 1);
  BOOST_TEST(certify(eye(2), b, b, column({0, 0}), {.tau = 8}).optimal);
  BOOST_TEST(!certify(eye(2), b, b, column({0, 0}), {.tau = 8, .tolerance = 1e-14}).optimal);
}

BOOST_AUTO_TEST_CASE(lambda_form) {
  const Vector<double> b = column({3, 0.5});
  for (const double stretch : {1, 10}) {
    const Certificate best =
        certify(eye(2), b, column({2, 0}), stretch * column({1, 0.5}), {.lambda = 1});
    BOOST_TEST(best.optimal);
    BOOST_TEST(close(column({best.objective, best.dual_objective}), column({2.625, 2.625})));
  }
  BOOST_TEST(!certify(eye(2), b, b, column({1, 0.5}), {.lambda = 1}).optimal);
  CHECK_REFUSES(certify(eye(2), b, column({1}), b), "x has 1 entries");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
