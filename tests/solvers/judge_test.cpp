// What a solver says of its own work never reaches the result.
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/engine/offers.hpp>
#include <sparsop/solvers/linear/dense/panels.hpp>
#include <sparsop/solvers/objective/gauges/gauge_watch.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/methods.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(judge)

using detail::Search;
using detail::WorkVector;

template <Scalar T>
static Search search_for(const Operator& A, const Vector<T>& b, const SparseOptions& options) {
  return {"trial", A, detail::Data::from<T>(A, b), options, false};
}

BOOST_AUTO_TEST_CASE(false_offers_earn_nothing) {
  Search search = search_for(eye(2), column({3, 4}), {.sigma = 1});
  const WorkVector x(column({1, 0}), Space(2));
  // By these figures x fits, and its gauge equals the bound (25 - 5) / 20.
  search.best.offer_primal(x, {.residual_norm = 0, .gauge_value = 1});
  search.best.offer_dual(search.b, 20);
  BOOST_TEST(search.best.certificate().optimal);
  search.best.end_if_optimal();
  BOOST_TEST(!search.run.ended());
  CHECK_REFUSES(search.run.end(Status::optimal, "trust me"), "may not call its own run optimal");
  CHECK_REFUSES(search.run.end(Status::infeasible, "trust me"), "its own run infeasible");

  search.end_fitted("it is done");
  const detail::Answer answer = search.best.take_answer();
  BOOST_TEST((answer.status == Status::stalled), answer.summary());
  BOOST_TEST(
      close(column({answer.residual_norm, answer.dual_objective}), column({std::sqrt(20), 5})));
}

BOOST_AUTO_TEST_CASE(a_false_residual_is_not_good_enough) {
  const Monitor monitor{.is_good_enough = [](double residual, double) { return residual < 1; }};
  Search search = search_for(eye(2), column({3, 4}), {.monitor = monitor});
  search.best.offer_primal({column({1, 0}), Space(2)}, {.residual_norm = 0, .gauge_value = 1});
  BOOST_TEST(!search.run.ended());
}

BOOST_AUTO_TEST_CASE(the_multiple_of_a_far_point_keeps_its_digits) {
  for (const float distance : {1.0F, 1e4F, 1e9F}) {
    Search search = search_for<float>(eye(2), Eigen::Vector2f(3, 4), {.lambda = 0});
    const WorkVector x(Vector<float>(Eigen::Vector2f(distance, 0)), Space(2));
    detail::Offers(search).primal(x, x, distance);
    BOOST_TEST(close(column({search.best.latest().residual_norm, search.best.x().as<float>()[0]}),
                     column({4, 3}), 1e-6));
  }
}

BOOST_AUTO_TEST_CASE(an_overflow_is_blamed_on_the_iteration_if_the_operator_is_sound) {
  const auto result = ista(gaussian(5, 8), Vector<float>::Ones(5), {.lambda = 0.1},
                           {.lipschitz = 1e-38, .backtracking = false});
  BOOST_TEST((result.status == Status::stalled), result.summary());
  BOOST_TEST(result.x.allFinite());
}

BOOST_AUTO_TEST_CASE(counting_does_not_change_the_run) {
  const Matrix<double> M = gaussian(60, 200).entries();
  const Vector<double> b = M.col(3) - M.col(50);
  const auto plain = solve(matrix(M), b, {.lambda = 1});
  const auto watched = solve(counted(matrix(M)), b, {.lambda = 1});
  BOOST_TEST(watched.phases.front().name == "coordinate descent");
  BOOST_TEST(watched.products == plain.products);
  BOOST_TEST(close(watched.x, plain.x, 0));
}

BOOST_AUTO_TEST_CASE(an_interrupt_is_answered_between_products) {
  const Vector<double> b = Random(1).normal_vector(30);
  for_every_method([&](const Method& method) {
    for (const Index last : {1, 7, 20}) {
      const auto A = counted(product({gaussian(30, 80), dct(80)}));
      const auto products = [&] { return A.forward_products() + A.adjoint_products(); };
      SolveOptions options = method.options({.sigma = 0, .tau = 3, .lambda = 0.1});
      options.monitor.is_interrupted = [&] { return products() >= last; };
      const auto result = solve(A, b, options);
      BOOST_TEST((result.status == Status::interrupted), result.summary());
      // The judge's two, for the run and for one within it.
      BOOST_TEST(products() <= last + 4);
    }
  });
}

BOOST_AUTO_TEST_CASE(dense_work_stops_between_panels) {
  const Matrix<double> root = gaussian(600, 300).entries() * gaussian(300, 700).entries();
  int panels = 0;
  const detail::Checkpoint count = [&] { ++panels; };

  const Matrix<double> basis = detail::range_basis(root, 1e-8, count);
  BOOST_TEST_REQUIRE(basis.cols() == 300);
  BOOST_TEST(std::exchange(panels, 0) >= 12);
  Matrix<double> parts(300, 700);
  detail::multiply_transposed(basis, root, {parts.data(), 300, 700, 300}, count);
  BOOST_TEST(close(Matrix<double>(basis * parts), root, 1e-12));

  Matrix<double> gram = Matrix<double>::Identity(600, 600);
  detail::add_gram(root, gram, count);
  panels = 0;
  BOOST_TEST_REQUIRE(detail::factor_cholesky(gram, count));
  BOOST_TEST(panels >= 3);
  const Matrix<double> factor = gram.triangularView<Eigen::Lower>();
  BOOST_TEST(close(Matrix<double>(factor * factor.transpose()),
                   Matrix<double>(Matrix<double>::Identity(600, 600) + root * root.transpose()),
                   1e-12));
  gram = -Matrix<double>::Identity(600, 600);
  BOOST_TEST(!detail::factor_cholesky(gram, count));
}

BOOST_AUTO_TEST_CASE(the_interior_point_method_looks_for_an_interrupt_without_products) {
  // Splitting is slow on columns so uneven, and groups rule out homotopy.
  const Vector<double> scales = (3 * Random(2).normal_vector(60)).array().exp();
  const auto A = counted(product({gaussian(30, 60), diag(scales)}));
  SolveOptions options{.sigma = 0.1, .gauge = JointNorm(2)};
  const Vector<double> b = Random(1).normal_vector(30);
  Index products_seen = 0;
  int looks = 0;
  options.monitor.is_interrupted = [&] {
    const Index products = A.forward_products() + A.adjoint_products();
    looks = products == std::exchange(products_seen, products) ? looks + 1 : 0;
    return looks >= 5;  // More than any iteration makes between two products.
  };
  const auto result = solve(A, b, options);
  BOOST_TEST((result.status == Status::interrupted), result.summary());
  BOOST_TEST(result.phases.back().name == "interior point");
}

BOOST_AUTO_TEST_CASE(no_full_svd_begins_without_time_for_it) {
  // Equal singular values need the full SVD, whose 1e11 operations fit in no such budget.
  constexpr Index side = 3000;
  const NuclearNorm nuclear(side, side);
  Vector<double> x = Matrix<double>::Identity(side, side).reshaped();
  detail::Run run("trial", eye(x.size()), {.max_time = 1}, {});
  BOOST_CHECK_THROW(detail::watched_by(run, nuclear).prox(Space(x.size()), as_output(x), 0.5),
                    detail::RunEnded);
  BOOST_TEST(nuclear.work().full_svds == 0);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
