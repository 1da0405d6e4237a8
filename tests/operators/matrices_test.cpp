#include <cmath>

#include <sparsop/operators/operators.hpp>

#include "support/definitions.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(matrices)

// Each bound is about four standard deviations.
BOOST_AUTO_TEST_CASE(ensembles_have_their_distributions) {
  const Matrix<double> signs = bernoulli(200, 200).entries();
  BOOST_TEST((signs.array().abs() == 1).all());
  BOOST_TEST(std::abs(signs.mean()) < 0.02);
  BOOST_TEST(std::abs(signs.topRows(199).cwiseProduct(signs.bottomRows(199)).mean()) < 0.02);
  BOOST_TEST(std::abs(signs.leftCols(199).cwiseProduct(signs.rightCols(199)).mean()) < 0.02);
  const Matrix<double> bits = binary(200, 200, {.seed = 1}).entries();
  BOOST_TEST((bits.array() == 0 || bits.array() == 1).all());
  BOOST_TEST(std::abs(bits.mean() - 0.5) < 0.01);

  const Operator sparse = sparse_binary(10, 4000, {.per_column = 3});
  BOOST_TEST(close(column_sums(sparse), Vector<double>::Constant(4000, 3), 0));
  BOOST_TEST(dense(sparse).maxCoeff() == 1);
  BOOST_TEST(close(row_sums(sparse), Vector<double>::Constant(10, 1200), 0.1));
  BOOST_TEST(acts_as(sparse_binary(3, 2), Dense::Ones(3, 2)));

  const Vector<double> draws = random_toeplitz(Distribution::gaussian, 40'000, 1) * column({1});
  BOOST_TEST(std::abs(draws.squaredNorm() / 40'000 - 1) < 0.03);
  CHECK_REFUSES(
      implicit_ensemble(Distribution::gaussian, 2, 3, {0, Normalization::orthonormal_rows}),
      "stored");
  CHECK_REFUSES(bernoulli(0, 3), "bernoulli: the size");
}

BOOST_AUTO_TEST_CASE(a_packed_ensemble_is_the_stored_one) {
  for (const Distribution kind : {Distribution::bernoulli, Distribution::binary}) {
    for (const auto& [rows, cols] : {std::pair(1, 1), {7, 64}, {65, 9}, {70, 131}}) {
      BOOST_TEST(acts_as(packed_ensemble(kind, rows, cols, 5),
                         stored_ensemble(kind, rows, cols, {5}).entries()));
    }
  }
  CHECK_REFUSES(packed_ensemble(Distribution::gaussian, 2, 3), "two values");
}

BOOST_AUTO_TEST_CASE(a_circular_ensemble_wraps_round) {
  for (const auto& [rows, cols] : {std::pair(3, 5), {5, 3}, {5, 5}}) {
    const Matrix<double> a =
        dense(random_toeplitz(Distribution::gaussian, rows, cols, {.circular = true}));
    const Matrix<double> plain = dense(random_toeplitz(Distribution::gaussian, rows, cols));
    BOOST_TEST(std::abs(a(rows - 1, 0) - a(0, 6 - rows)) < 1e-14);
    BOOST_TEST(std::abs(plain(rows - 1, 0) - plain(0, 6 - rows)) > 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(factorizations_pivot_and_take_any_shape) {
  Random random(3);
  Dense a = random_matrix<Complex>(9, 9, random);
  a.diagonal().setZero();
  const Matrix<double> symmetric = a.real() + a.real().transpose();
  const auto check = [](const Operator& op, const Dense& M) {
    BOOST_TEST(close(dense<Complex>(op), pseudo_inverse_matrix(M), 1e-12), op.name());
    BOOST_TEST(dot_test(op).passed, op.name());
  };
  check(lu(a), a);
  check(lu(sparse_copy(a)), a);
  check(ldl(symmetric), symmetric);
  check(ldl(sparse_copy(symmetric)), symmetric);
  for (const Dense& part : {Dense(a.leftCols(4)), Dense(a.topRows(4))}) {
    check(qr(part), part);
    check(qr(sparse_copy(part)), part);
  }
  const Matrix<double> tiny_pivot = table({{1e-17, 1}, {1, 1e-17}});
  check(ldl(sparse_copy(tiny_pivot)), tiny_pivot);
}

// Wilkinson's matrix, on which partial pivoting doubles the entries at every step.
BOOST_AUTO_TEST_CASE(refinement_repairs_an_unstable_elimination) {
  constexpr Index n = 40;
  const Matrix<double> M = tabulate(n, n, [](Index i, Index j) {
                             return i == j || j == n - 1 ? 1.0 : -static_cast<double>(i > j);
                           }).real();
  const Vector<double> x = Random(1).normal_vector(n);
  const Vector<double> b = matrix(M) * x;
  BOOST_TEST(!close(lu(M, {.max_refinements = 0}) * b, x, 1e-9));
  BOOST_TEST(close(lu(M, {.tolerance = 0}) * b, x));
}

// ILU(0) is defined by L U = M wherever M is not zero.
BOOST_AUTO_TEST_CASE(incomplete_factors_agree_on_the_pattern) {
  const Matrix<double> M = dense(sum({eye(20), -laplacian({4, 5})}));
  const auto product_of_factors = [](const Operator& op) {
    return pseudo_inverse_matrix(dense(op));
  };
  for (const Operator& op :
       {Operator(incomplete_lu(M)), Operator(incomplete_cholesky(sparse_copy(M)))}) {
    const Dense factors = product_of_factors(op);
    BOOST_TEST(close(
        tabulate(20, 20, [&](Index i, Index j) { return M(i, j) != 0 ? factors(i, j) : 0; }), M));
    BOOST_TEST(!close(factors, M, 0.01));
  }
  BOOST_TEST(close(product_of_factors(incomplete_lu(M, {.drop_tolerance = 0})), M));
  const Dense dropped = product_of_factors(incomplete_cholesky(M, {.drop_tolerance = 0.01}));
  BOOST_TEST((close(dropped, M, 0.01) && !close(dropped, M, 1e-6)));
}

BOOST_AUTO_TEST_CASE(matrices_that_cannot_be_factored_are_named) {
  const Matrix<double> singular = table({{0.1, 0.2, 0.3}, {0.4, 0.5, 0.6}, {0.7, 0.8, 0.9}});
  const Matrix<double> indefinite = table({{1, 2}, {2, 1}});
  const Matrix<double> zero = Matrix<double>::Zero(30, 30);
  const auto check_refusals = [&](const auto& as_stored) {
    CHECK_REFUSES(lu(as_stored(singular)), "singular");
    CHECK_REFUSES(lu(as_stored(zero)), "singular");
    CHECK_REFUSES(ldl(as_stored(zero)), "singular");
    CHECK_REFUSES(qr(as_stored(singular)), "full rank");
    CHECK_REFUSES(qr(as_stored(zero)), "full rank");
    CHECK_REFUSES(cholesky(as_stored(indefinite)), "not positive definite");
    CHECK_REFUSES(lu(as_stored(table({{1, 2}}))), "square");
  };
  check_refusals([](const Matrix<double>& M) { return M; });
  check_refusals([](const Matrix<double>& M) { return sparse_copy(M); });
  CHECK_REFUSES(lu(table({{NAN}})), "NaN");
  CHECK_REFUSES(ldl(identity(2, 2)), "must be real");
  CHECK_REFUSES(incomplete_lu(table({{0, 1}, {1, 0}})), "pivot of row 0");
  CHECK_REFUSES(incomplete_cholesky(indefinite), "not positive");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
