#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/methods.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(machinery)

/// A Gaussian matrix that counts its products.
struct Counted {
  Matrix<double> entries = gaussian(30, 80).entries();
  Vector<double> b = entries.col(3) - (2 * entries.col(40));
  double products = 0;

  Operator op() {
    return from_functions(
        30, 80,
        [this](In<double> x, Out<double> y) {
          ++products;
          y = entries.lazyProduct(x);
        },
        [this](In<double> y, Out<double> x) {
          ++products;
          x = entries.transpose().lazyProduct(y);
        });
  }

  void check(const Outcome& outcome, const Array& x, Index budget, double tolerance) {
    BOOST_TEST(outcome.products == std::exchange(products, 0));
    BOOST_TEST(outcome.products <= budget);
    BOOST_TEST((outcome.status == Status::limit || outcome.converged()));
    const double residual = (b - entries.lazyProduct(x.vector())).norm();
    BOOST_TEST(std::abs(outcome.residual_norm - residual) <= tolerance * b.norm());
  }
};

BOOST_FIXTURE_TEST_CASE(every_product_is_counted_and_none_is_over_budget, Counted) {
  for (Index budget = 0; budget < 130; ++budget) {
    const Stopping stop{.max_products = budget};
    const Vector<double> x0 = Vector<double>::Ones(80);
    const auto curved = spgl1(op(), b, {.x0 = x0, .stop = stop},
                              {.memory = 1, .line_search = LineSearch::curvilinear});
    check(curved, curved.x, budget, 1e-14);
    const auto least = lsqr(op(), b, {.x0 = x0, .stop = stop});
    check(least, least.x, budget, 1e-13);
  }
}

BOOST_FIXTURE_TEST_CASE(so_it_is_for_every_sparse_solver, Counted) {
  for_every_method([&](const Method& method) {
    for (Index budget = 0; budget < 300; budget += 1 + (budget / 20)) {
      SolveOptions options = method.options({.sigma = 0, .tau = 2, .lambda = 0.5});
      options.stop.max_products = budget;
      if (budget % 2 == 0) options.x0 = Vector<double>::Ones(80);
      const auto result = solve(op(), b, options);
      check(result, result.x, budget, 1e-13);
      const auto single = solve(op(), b.cast<float>(), options);
      check(single, single.x, budget, 1e-5);
    }
  });
}

BOOST_FIXTURE_TEST_CASE(every_sparse_solver_reports_and_can_be_stopped, Counted) {
  const Vector<double> data = Random(1).normal_vector(30);
  for_every_method([&](const Method& method) {
    SolveOptions options = method.options({.sigma = 0, .tau = 2, .lambda = 0.5});
    options.monitor = {.callback =
                           [&](const Progress& progress) {
                             BOOST_TEST(progress.products == products);
                             return progress.iteration < 4;
                           },
                       .keep_history = true};
    products = 0;
    const auto stopped = solve(op(), data, options);
    BOOST_TEST((stopped.status == Status::interrupted && stopped.history.size() == 4));
    options.monitor = {};
    options.stop = {.max_iterations = 3};
    const auto three = solve(op(), data, options);
    BOOST_TEST((three.status == Status::limit && three.iterations == 3));
    options.stop = {.max_time = 0};
    BOOST_TEST(solve(op(), data, options).products == 0);
  });
}

BOOST_FIXTURE_TEST_CASE(a_larger_budget_never_gives_a_worse_point_or_bound, Counted) {
  auto previous = spgl1(op(), b, {.tau = 2, .stop = {.max_products = 0}});
  for (Index budget = 1; budget < 40; ++budget) {
    const auto result = spgl1(op(), b, {.tau = 2, .stop = {.max_products = budget}});
    BOOST_TEST(result.objective <= previous.objective);
    BOOST_TEST(result.dual_objective >= previous.dual_objective);
    previous = result;
  }
}

BOOST_FIXTURE_TEST_CASE(other_budgets, Counted) {
  const auto three = spgl1(op(), b, {.stop = {.max_iterations = 3}});
  BOOST_TEST((three.status == Status::limit && three.iterations == 3));
  const auto none = spgl1(op(), b, {.stop = {.max_time = 0}});
  BOOST_TEST((none.status == Status::limit && none.products == 0));
  BOOST_TEST(none.message == "the budget of time ran out");
  BOOST_TEST(spgl1(op(), b, {.stop = {.max_time = 1e6}}).converged());
}

BOOST_FIXTURE_TEST_CASE(the_callback_sees_the_history_and_can_stop_the_run, Counted) {
  std::vector<double> seen;
  const auto callback = [&](const Progress& progress) {
    seen.push_back(progress.residual_norm);
    BOOST_TEST(progress.products == products);
    return progress.iteration < 5;
  };
  const auto result = solve(op(), b, {.monitor = {.callback = callback, .keep_history = true}});
  BOOST_TEST((result.status == Status::interrupted && result.iterations == 5));
  BOOST_REQUIRE(result.history.size() == 5);
  for (std::size_t i = 0; i < 5; ++i) BOOST_TEST(result.history[i].residual_norm == seen.at(i));
  // The result has its residual from a fresh product, which rounds otherwise.
  BOOST_TEST(close(column({result.residual_norm}), column({std::ranges::min(seen)}), 1e-14));
  BOOST_TEST(solve(op(), b).history.empty());
}

BOOST_FIXTURE_TEST_CASE(solvers_and_their_parameters_by_name, Counted) {
  const auto typed = spgl1(
      op(), b, {},
      {.newton = {.newton_accuracy = 0.6}, .memory = 1, .line_search = LineSearch::curvilinear});
  const auto named = solve(
      op(), b,
      {.solver = "spgl1",
       .parameters = {{"newton_accuracy", 0.6}, {"memory", 1}, {"line_search", "curvilinear"}}});
  BOOST_TEST(close(named.x, typed.x, 0));
  BOOST_TEST(!close(named.x, solve(op(), b).x, 0));
  CHECK_REFUSES(solve(op(), b, {.solver = "spgll"}), "did you mean 'spgl1'?");
  CHECK_REFUSES(solve(op(), b, {.solver = "spgl1", .parameters = {{"memory", 0}}}), "at least 1");
  CHECK_REFUSES(solve(op(), b, {.solver = "spgl1", .parameters = {{"step", 1}}}), "'step'");
  CHECK_REFUSES(solve(op(), b, {.parameters = {{"memory", 1}}}), "choose from without");
  CHECK_REFUSES(spgl1(op(), b, {}, {.memory = 501}), "memory must be at most 500");
  CHECK_REFUSES(fpc(op(), b, {.lambda = 1}, {.step = 2}), "step must be below 2");
  CHECK_REFUSES(nesta(op(), b, {}, {.mu = NAN}), "mu must be a finite number");
  CHECK_REFUSES(nesta(op(), b, {}, {.stages = 3}), "need mu");
  CHECK_REFUSES(parnes(op(), b, {}, {.lasso = {.period = 3}}), "period needs recentring = fixed");
}

BOOST_FIXTURE_TEST_CASE(each_solver_object_is_the_solver_of_its_name, Counted) {
  const Operator A = op();
  const SparseOptions by_lambda{.lambda = 0.5};
  const SparseOptions by_tau{.tau = 2};
  const std::vector results{spgl1(A, b),
                            spg_tight(A, b),
                            pqn(A, b),
                            parnes(A, b),
                            nesta_lasso(A, b, by_tau),
                            nesta(A, b),
                            proximity(A, b),
                            bregman(A, b),
                            csalsa(A, b),
                            fista(A, b, by_lambda),
                            ista(A, b, by_lambda),
                            fpc(A, b, by_lambda),
                            fpc_bb(A, b, by_lambda),
                            fpc_as(A, b, by_lambda),
                            gpsr(A, b, by_lambda),
                            sparsa(A, b, by_lambda),
                            l1ls(A, b, by_lambda),
                            homotopy(A, b),
                            omp(A, b),
                            reweighted(A, b),
                            boosted(A, b),
                            rembo(A, b)};
  const std::vector<SolverInfo> listed = list_solvers();
  BOOST_REQUIRE(listed.size() == results.size() + 1);
  for (std::size_t i = 0; i < results.size(); ++i) {
    BOOST_TEST(results[i].solver == listed[i + 1].name);
    BOOST_TEST(results[i].converged(), results[i].summary());
  }
}

BOOST_FIXTURE_TEST_CASE(too_long_a_step_is_a_status, Counted) {
  const auto result = ista(op(), b, {.lambda = 1}, {.lipschitz = 1, .backtracking = false});
  BOOST_TEST((result.status == Status::stalled && result.message == "the iteration diverges"));
  BOOST_TEST(result.x.isZero(0));  // Every step made it worse, so the start is the best point.
}

BOOST_FIXTURE_TEST_CASE(a_refusal_names_the_solvers_that_take_the_problem, Counted) {
  CHECK_REFUSES(spgl1(op(), b, {.lambda = 1}), "takes sigma or tau, not lambda; use auto, fista");
  CHECK_REFUSES(gpsr(dft(2), column({1, 2}), {.lambda = 1}),
                "gpsr does not take complex data; use auto, fista, ista, fpc, fpc-bb, sparsa");
  CHECK_REFUSES(
      homotopy(op(), b, {.tau = 1, .gauge = NuclearNorm(8, 10)}),
      "does not take the norm nuclear; use auto, spgl1, spg-tight, pqn, parnes, nesta-lasso");
  CHECK_REFUSES(l1ls(op(), b, {.lambda = 1, .gauge = NonNegative()}),
                "fpc-as, gpsr, sparsa, homotopy");
  CHECK_REFUSES(spgl1(op(), b, {.gauge = total_variation(gradient({8, 10}))}),
                "tv; use auto, nesta");
  CHECK_REFUSES(nesta(op(), b, {.lambda = 1, .gauge = analysis_norm(dct(80))}),
                "not lambda; use auto");
  CHECK_REFUSES(solve(op(), b, {.gauge = analysis_norm(dct(8))}), "8 columns, but there are 80");
  CHECK_REFUSES(solve(op(), b, {.gauge = analysis_norm(dft(80))}), "dft(80) is complex");
  CHECK_REFUSES(l1ls(op(), b, {.lambda = 0}), "positive lambda");
}

BOOST_AUTO_TEST_CASE(bad_input_is_named) {
  const Vector<double> b = column({1, 2});
  CHECK_REFUSES(solve(eye(3), b), "eye(3) has 3 rows but b has 2 entries");
  CHECK_REFUSES(lsqr(eye(2), table({{1, 2}, {3, 4}})), "one column");
  CHECK_REFUSES(solve(eye(2), Matrix<double>(2, 0)), "b has no columns");
  CHECK_REFUSES(solve(eye(2), column({1, NAN})), "b holds NaN at entry 1");
  CHECK_REFUSES(solve(eye(2), b, {.sigma = -1}), "sigma must be finite and at least 0");
  CHECK_REFUSES(solve(eye(2), b, {.tau = NAN}), "tau must be finite");
  CHECK_REFUSES(solve(eye(2), b, {.sigma = 1, .tau = 1}), "only one of");
  CHECK_REFUSES(solve(eye(2), b, {.x0 = column({1})}), "x0 has 1 entries");
  CHECK_REFUSES(solve(eye(2), b, {.x0 = complex_column({1, 2})}), "x0 is complex");
  CHECK_REFUSES(solve(eye(2), b, {.stop = {.tolerance = -1}}), "tolerance");
  CHECK_REFUSES(solve(eye(2), b, {.stop = {.max_time = NAN}}), "budget of time");
  CHECK_REFUSES(solve(Operator(dft(2)), b), "dft(2) is complex");
  CHECK_REFUSES(solve(eye(2), 1e-200 * b), "rescale");
  CHECK_REFUSES(solve(1e-200 * eye(2), b), "rescale");
}

BOOST_AUTO_TEST_CASE(a_faulty_operator_is_an_error) {
  const auto copy = [](In<double> x, Out<double> y) { y = x; };
  const auto poison = [](In<double> /*x*/, Out<double> y) { y.setConstant(NAN); };
  const Vector<double> b = column({1, 2});
  for_every_method([&](const Method& method) {
    const SolveOptions options = method.options({.sigma = 0, .tau = 1, .lambda = 0.5});
    CHECK_REFUSES(solve(from_functions(2, 2, poison, copy), b, options), "gave NaN");
    CHECK_REFUSES(solve(from_functions(2, 2, copy, poison), b, options), "gave NaN");
  });
  CHECK_REFUSES(lsqr(from_functions(2, 2, poison, copy), b), "gave NaN");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
