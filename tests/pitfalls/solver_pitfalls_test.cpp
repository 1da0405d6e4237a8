// The faults that users of sparse solvers keep meeting. Each case runs over every solver, under
// each of its formulations.
#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/methods.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(solver_pitfalls)

/// Four entries through a Gaussian matrix, well inside the limit of recovery.
struct Easy {
  Operator A = gaussian(30, 60, {.normalization = Normalization::unit_columns});
  Vector<double> x0 = adjoint(restriction(60, {3, 17, 40, 58})) * column({1, -2, 1.5, 3});
  Vector<double> b = A * x0;
  Formulations values{.sigma = 0, .tau = 5, .lambda = 0.1};
};

BOOST_FIXTURE_TEST_CASE(units_do_not_matter, Easy) {
  // The third column alone is used, with the coefficient 1, tau or 1 - lambda / 2.
  const Operator small = table({{1, 0, 1}, {0, 1, 1}});
  for_every_method([&](const Method& method) {
    for (const double s : {1e-8, 1.0, 1e8}) {
      for (const double a : {1e-8, 1.0, 1e8}) {
        SolveOptions options = method.options({.sigma = 0, .tau = 0.5 * s / a, .lambda = s * a});
        options.stop.tolerance = 1e-9;
        const auto result = solve(a * small, column({s, s}), options);
        BOOST_TEST(result.converged(), result.summary());
        BOOST_TEST(close(result.x, column({0, 0, method.pick({1, 0.5, 0.5}) * s / a}), 1e-4));
      }
    }
    // Powers of two round nothing, so even the path is the same.
    const auto plain = solve(A, b, method.options(values));
    const auto scaled = solve(0x1p-30 * A, 0x1p20 * b,
                              method.options({0, 0x1p50 * values.tau, 0x1p-10 * values.lambda}));
    BOOST_TEST(scaled.products == plain.products);
    BOOST_TEST(close(scaled.x, 0x1p50 * plain.x, 1e-12));
  });
}

BOOST_FIXTURE_TEST_CASE(the_status_is_true, Easy) {
  const double shift = std::sqrt(0.5);
  for_every_method([&](const Method& method) {
    SolveOptions options = method.options({.sigma = 1, .tau = 7 - (2 * shift), .lambda = shift});
    options.stop.tolerance = 1e-9;
    const auto result = solve(eye(2), column({3, 4}), options);
    if (method.info.is_convex) {
      BOOST_TEST((result.status == Status::optimal), result.summary());
      BOOST_TEST(close(result.x, column({3 - shift, 4 - shift}), 1e-4));
      BOOST_TEST(
          close(column({result.residual_norm}), column({1}), method.pick({1e-8, 1e-8, 1e-4})));
    } else {
      BOOST_TEST((result.status != Status::optimal && result.residual_norm <= 1 + 1e-9));
    }

    // Whatever cut it short, the claims hold for the x and y returned.
    for (const Index budget : {3, 10, 30, 100, 100'000}) {
      options = method.options(values);
      options.stop.max_products = budget;
      const auto part = solve(A, b, options);
      const Certificate proof =
          certify(A, b, part.x, part.y, {options.sigma, options.tau, options.lambda});
      BOOST_TEST((part.status != Status::optimal || proof.optimal));
      BOOST_TEST((part.converged() ? proof.feasible : part.status == Status::limit),
                 part.summary());
      BOOST_TEST(std::abs(part.dual_objective - proof.dual_objective) <=
                 1e-9 * (1 + std::abs(proof.dual_objective)));
    }

    if (method.formulation != "sigma") return;
    // b is (1, 1, 1), which A reaches, plus (1, 1, -2), which is orthogonal to its range.
    const auto none =
        solve(table({{2, 0}, {0, 2}, {1, 1}}), column({2, 2, -1}), method.options({.sigma = 1}));
    BOOST_TEST((none.status == Status::infeasible), none.summary());
    const auto tall = solve(adjoint(A), Random(1).normal_vector(60), method.options({.sigma = 1}));
    BOOST_TEST((tall.status == Status::infeasible), tall.summary());
    BOOST_TEST(close(tall.x, lsqr(adjoint(A), Random(1).normal_vector(60)).x, 1e-5));
  });
}

BOOST_AUTO_TEST_CASE(one_objective_is_minimised_and_reported) {
  const Vector<double> b = column({3, 0.5});
  const double sigma = std::sqrt(1.25);
  for_every_method([&](const Method& method) {
    SolveOptions options = method.options({.sigma = sigma, .tau = 2, .lambda = 1});
    options.stop.tolerance = 1e-9;
    const auto result = solve(eye(2), b, options);
    const double size = result.x.cwiseAbs().sum();
    const double misfit = (b - result.x).norm();
    BOOST_TEST(
        close(column({result.objective, result.gauge_value, result.residual_norm}),
              column({method.pick({size, misfit, (misfit * misfit / 2) + size}), size, misfit})));
    if (!method.info.is_convex) return;
    BOOST_TEST(close(result.x, column({2, 0}), 1e-4));
    BOOST_TEST(close(column({result.objective}), column({method.pick({2, sigma, 2.625})}), 2e-9));
    BOOST_TEST(close(column({result.multiplier}), column({1}), 1e-4));
  });
}

BOOST_AUTO_TEST_CASE(degenerate_problems_get_plain_answers) {
  const Operator A = ones(2, 3);
  for_every_method([&](const Method& method) {
    // These make x = 0 the answer for b = (3, 4), whose correlations are 7.
    SolveOptions idle = method.options({.sigma = 5, .tau = 0, .lambda = 7});
    const SolveOptions busy = method.options({.sigma = 0, .tau = 1, .lambda = 1});
    std::vector results{solve(A, column({0, 0}), busy), solve(A, column({3, 4}), idle),
                        solve(ones(0, 3), Vector<double>(), busy)};
    idle.x0 = column({1, 1, 1});
    results.push_back(solve(A, column({3, 4}), idle));
    for (const auto& result : results) {
      BOOST_TEST((result.status == Status::optimal && result.gap <= 1e-15), result.summary());
      BOOST_TEST(close(result.x, column({0, 0, 0})));
    }
    const Status hopeless = method.formulation == "sigma" ? Status::infeasible : Status::optimal;
    for (const Operator& nothing : {Operator(zeros(2, 3)), Operator(ones(2, 0))}) {
      const auto result = solve(nothing, column({3, 4}), busy);
      BOOST_TEST((result.status == hopeless && result.nonzeros == 0), result.summary());
    }
    // A zero column is never used, and with no penalty or a wide ball the answer is least squares.
    if (method.info.name == "l1ls") return;
    const auto free =
        solve(table({{1, 0, 1}, {0, 0, 2}}), column({3, 4}), method.options({0, 100, 0}));
    BOOST_TEST((free.converged() || method.info.name == "boosted" || method.info.name == "rembo"),
               free.summary());
    BOOST_TEST(close(free.x, column({1, 0, 2}), 1e-4));
  });

  Vector<Complex> z = complex_column({0, {3, 4}});
  Vector<double> inside = column({0.2, -0.3});
  for (const Gauge& gauge :
       std::vector<Gauge>{OneNorm(), WeightedOneNorm(column({1, 2})), GroupNorm({0, 1}),
                          JointNorm(2), NuclearNorm(1, 2)}) {
    gauge.prox(Space(2), as_output(z), 0);
    gauge.project(Space(2), as_output(inside), 1);
    BOOST_TEST(close(z, complex_column({0, {3, 4}}), 0));
    BOOST_TEST(close(inside, column({0.2, -0.3}), 0));
  }
  const auto unpenalised =
      solve(eye(2), column({3, 4}),
            {.lambda = 1, .gauge = WeightedOneNorm(column({1, 0})), .stop = {.tolerance = 1e-12}});
  BOOST_TEST(close(unpenalised.x, column({2, 4}), 1e-5));
}

BOOST_FIXTURE_TEST_CASE(a_starting_point_changes_the_work_and_not_the_problem, Easy) {
  for (const double start : {0.0, 5.0}) {
    BOOST_TEST(close(lsqr(eye(1), column({2}), {.damp = 1, .x0 = column({start})}).x, column({1})));
  }
  for_every_method([&](const Method& method) {
    SolveOptions options = method.options(values);
    options.stop.tolerance = 1e-7;
    const auto cold = solve(A, b, options);
    const Vector<double> far = 100 * Random(5).normal_vector(60);
    for (const Vector<double>& start : {cold.x, x0, far, (1e-9 * far).eval()}) {
      options.x0 = start;
      const auto warm = solve(A, b, options);
      BOOST_TEST(warm.converged(), warm.summary());
      BOOST_TEST(close(warm.x, cold.x, 1e-4));
      BOOST_TEST(close(options.x0.value_or(Array()), start, 0));
    }
  });
}

BOOST_FIXTURE_TEST_CASE(running_longer_does_no_harm, Easy) {
  for_every_method([&](const Method& method) {
    SolveOptions options = method.options(values);
    options.stop = {.tolerance = 0, .max_iterations = 5000};
    options.monitor.keep_history = true;
    const auto result = solve(A, b, options);
    // The path is exact, and each of its ends is checked by its certificate.
    const auto exact = homotopy(A, b, {options.sigma, options.tau, options.lambda});
    BOOST_REQUIRE(
        certify(A, b, exact.x, exact.y, {options.sigma, options.tau, options.lambda, {}, 1e-12})
            .optimal);
    BOOST_TEST(close(result.x, exact.x, 1e-7), result.summary());
    // The best point would hide an iteration that wandered off again.
    if (method.info.is_convex) {
      BOOST_TEST(close(column({result.history.back().objective}), column({exact.objective}), 1e-9));
    }
  });
}

BOOST_FIXTURE_TEST_CASE(runs_repeat, Easy) {
  for_every_method([&](const Method& method) {
    const auto first = solve(A, b, method.options(values));
    const auto second = solve(A, b, method.options(values));
    BOOST_TEST(first.products == second.products);
    BOOST_TEST((close(first.x, second.x, 0) && close(first.y, second.y, 0)));
  });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
