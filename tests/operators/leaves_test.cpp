#include <cmath>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(leaves)

BOOST_AUTO_TEST_CASE(constants_of_every_shape) {
  for (const Index rows : {0, 1, 3, 5}) {
    for (const Index cols : {0, 1, 3}) {
      BOOST_TEST(acts_as(eye(rows, cols), identity(rows, cols)));
      BOOST_TEST(acts_as(zeros(rows, cols), Dense::Zero(rows, cols)));
      BOOST_TEST(acts_as(ones(rows, cols), Dense::Ones(rows, cols)));
    }
  }
  CHECK_REFUSES(eye(-1, 2), "eye: the size -1 x 2 is negative");
}

BOOST_AUTO_TEST_CASE(diagonals) {
  BOOST_TEST(acts_as(diag({1, -2}), table({{1, 0}, {0, -2}})));
  BOOST_TEST(acts_as(diag(Eigen::Vector2f(3, 4)), table({{3, 0}, {0, 4}})));
  BOOST_TEST(acts_as(diag(Eigen::Vector2i(3, 4)), table({{3, 0}, {0, 4}})));
  BOOST_TEST(close(diag(table({{1, 2}, {3, 4}})) * column({1, 1, 1, 1}), column({1, 3, 2, 4})));
  const Vector<Complex> entries = complex_column({{1, 2}, {0, -1}, 3});
  BOOST_TEST(acts_as(diag(entries), Dense(entries.asDiagonal())));
  BOOST_TEST(diag({2, -2}).structure().row_gram.value_or(0) == 4);
  CHECK_REFUSES(diag({1, NAN}), "NaN at entry 1");
}

BOOST_AUTO_TEST_CASE(restrictions_add_up_repeats) {
  BOOST_TEST(close(adjoint(restriction(4, {1, 1, 3})) * column({1, 2, 5}), column({0, 3, 0, 5})));
  for (const std::vector<Index>& kept :
       std::vector<std::vector<Index>>{{}, {2}, {2, 0, 1}, {1, 1, 2}, {0, 1, 2, 2, 1, 0}}) {
    BOOST_TEST(acts_as(restriction(3, kept), selection(3, kept)));
  }
  BOOST_TEST(acts_as(restriction(3, Eigen::Vector2i(2, 0)), selection(3, {2, 0})));
  BOOST_TEST(acts_as(restriction(3, std::vector<unsigned>{1}), selection(3, {1})));
  CHECK_REFUSES(restriction(4, {0, 4}), "index 4 is outside 0 to 3");
  CHECK_REFUSES(restriction(4, {-1}), "index -1");
}

BOOST_AUTO_TEST_CASE(running_sums) {
  for (const Index n : {1, 2, 9}) {
    BOOST_TEST(acts_as(heaviside(n), heaviside_matrix(n)));
    BOOST_TEST(acts_as(heaviside(n, {.normalized = true}), heaviside_matrix(n, true)));
  }
  CHECK_REFUSES(heaviside(0), "at least 1");
}

using Scalars = std::tuple<float, double, std::complex<float>, Complex>;
BOOST_AUTO_TEST_CASE_TEMPLATE(dense_and_sparse_matrices, S, Scalars) {
  Random random(1);
  for (const auto& [rows, cols] : {std::pair(5, 3), {1, 4}, {4, 1}, {0, 2}, {2, 0}}) {
    Matrix<S> entries = random_matrix<S>(rows, cols, random);
    entries.diagonal().setZero();
    BOOST_TEST(acts_as(matrix(entries), entries));
    BOOST_TEST(acts_as(matrix(Eigen::SparseMatrix<S>(entries.sparseView())), entries));
  }
}

BOOST_AUTO_TEST_CASE(matrices_from_other_storage) {
  const Matrix<double> entries = table({{1, 2, 0}, {0, 3, 4}});
  BOOST_TEST(acts_as(entries.transpose(), entries.transpose()));
  BOOST_TEST(acts_as(entries.cast<int>(), entries));
  BOOST_TEST(acts_as(Eigen::SparseMatrix<double, Eigen::RowMajor>(entries.sparseView()), entries));
  BOOST_TEST(acts_as(column({2, 3}).asDiagonal(), table({{2, 0}, {0, 3}})));

  Matrix<double> given_away = entries;
  const double* storage = given_away.data();
  const auto owner = matrix(std::move(given_away));
  BOOST_TEST(owner.entries().data() == storage);
  CHECK_REFUSES(matrix(table({{1, 2}, {INFINITY, 3}})), "row 1, column 0");
  CHECK_REFUSES(Operator(matrix(entries, {.structure = {.column_gram = 1}})), "cannot hold");
}

BOOST_AUTO_TEST_CASE(gaussian_entries_are_standard_normal) {
  const Eigen::ArrayXXd entries = gaussian(300, 400, {.seed = 5}).entries();
  // Five standard errors, from the moments 1, 3 and 105 of orders 2, 4 and 8.
  const double error = 5 / std::sqrt(300.0 * 400);
  BOOST_TEST(std::abs(entries.mean()) < error);
  BOOST_TEST(std::abs(entries.square().mean() - 1) < std::sqrt(2) * error);
  BOOST_TEST(std::abs(entries.square().square().mean() - 3) < std::sqrt(96) * error);
  BOOST_TEST(std::abs((entries.leftCols(399) * entries.rightCols(399)).mean()) < error);
  BOOST_TEST(!close(gaussian(3, 4, {.seed = 1}).entries(), gaussian(3, 4).entries()));
}

BOOST_AUTO_TEST_CASE(gaussian_normalizations) {
  const Matrix<double> plain = gaussian(4, 7).entries();
  const auto columns = gaussian(4, 7, {.normalization = Normalization::unit_columns});
  BOOST_TEST(close(columns.entries(), plain.colwise().normalized()));

  Matrix<double> orthonormal = plain;
  for (Index i = 0; i < 4; ++i) {
    for (Index k = 0; k < i; ++k) {
      orthonormal.row(i) -= orthonormal.row(i).dot(orthonormal.row(k)) * orthonormal.row(k);
    }
    orthonormal.row(i).normalize();
  }
  const auto rows = gaussian(4, 7, {.normalization = Normalization::orthonormal_rows});
  BOOST_TEST(acts_as(rows, orthonormal));
  BOOST_TEST(rows.structure().row_gram.value_or(0) == 1);
  CHECK_REFUSES(gaussian(5, 4, {.normalization = Normalization::orthonormal_rows}), "orthonormal");
}

BOOST_AUTO_TEST_CASE(user_functions_in_both_forms) {
  const Matrix<double> entries = table({{1, 2, 3}, {4, 5, 6}});
  const auto forward = [&](In<double> x, Out<double> y) { y = entries.lazyProduct(x); };
  const auto backward = [&](const Vector<double>& y) { return entries.transpose().lazyProduct(y); };
  BOOST_TEST(acts_as(from_functions(2, 3, forward, backward), entries));

  const auto turn = from_functions<Complex>(
      2, 2, [](auto x, auto y) { y = imaginary_unit * x; },
      [](auto y, auto x) { x = -imaginary_unit * y; });
  BOOST_TEST(acts_as(turn, imaginary_unit * identity(2, 2)));

  const auto unchanged = [](const Vector<double>& x) { return x; };
  CHECK_REFUSES(from_functions(2, 3, unchanged, unchanged, {.name = "blur"}) * column({1, 2, 3}),
                "blur returned 3 entries instead of 2");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
