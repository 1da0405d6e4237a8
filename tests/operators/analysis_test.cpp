#include <cmath>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(analysis)

BOOST_AUTO_TEST_CASE(the_dot_test_passes_true_adjoints) {
  BOOST_TEST(dot_test(product({dft(30), heaviside(30)})).passed);
  BOOST_TEST(dot_test(zeros(2, 3)).passed);
  BOOST_TEST(dot_test(sum({product({adjoint(dct(30)), dct(30)}), -eye(30)})).passed);
}

BOOST_AUTO_TEST_CASE(norm_estimates) {
  Random random(6);
  const Dense entries = random_matrix<Complex>(12, 7, random);
  const double estimate = norm_estimate(entries, {.tolerance = 1e-13, .max_iterations = 5000});
  BOOST_TEST(close(column({estimate}), column({spectral_norm(entries)}), 1e-10));
  BOOST_TEST(norm_estimate(entries, {.max_iterations = 2}) < estimate);
  BOOST_TEST(close(column({norm_estimate(diag({1e-8, -3e-8}))}), column({3e-8}), 1e-6));
  BOOST_TEST(norm_estimate(hcat({eye(9), dct(9)})) == std::sqrt(2));
  BOOST_TEST(norm_estimate(sum({eye(2), -eye(2)})) == 0);
}

BOOST_AUTO_TEST_CASE(dense_matrices) {
  BOOST_TEST(close(dense(heaviside(150)), heaviside_matrix(150)));
  BOOST_TEST(close(dense(dft(5)), dft_matrix(5)));
  BOOST_TEST(close(dense<float>(ones(0, 3)), Dense(0, 3)));
  CHECK_REFUSES(dense(Operator(dft(5))), "dense<std::complex<double>>");
}

BOOST_AUTO_TEST_CASE(diagonals_and_sums) {
  Random random(2);
  const Dense a = random_matrix<Complex>(70, 67, random);
  const auto op = matrix(a);
  BOOST_TEST(close(diagonal(op), a.diagonal()));
  BOOST_TEST(close(row_sums(op), a.rowwise().sum()));
  BOOST_TEST(close(column_sums(op), a.colwise().sum().transpose()));
  BOOST_TEST(is_hermitian(product({adjoint(Operator(op)), op})));
  BOOST_TEST(!is_hermitian(dft(4)));
  BOOST_TEST(!is_hermitian(op));
}

BOOST_AUTO_TEST_CASE(counts_are_shared_by_copies) {
  const auto A = counted(dct(4));
  const Matrix<double> y = product({adjoint(Operator(A)), A, A}) * Matrix<double>::Ones(4, 3);
  BOOST_TEST(A.forward_products() == 6);
  BOOST_TEST(A.adjoint_products() == 3);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
