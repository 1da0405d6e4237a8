#include <Eigen/SparseCore>

#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(eigen_matrix)

#if __has_include(<sparsop/operators/matrices/matrix.hpp>)
#error "the leaf for matrices is visible to the solvers"
#endif

// With b = (1, 1), the third column alone fits, at half the cost of the other two.
BOOST_AUTO_TEST_CASE(the_sparse_solvers_take_any_eigen_matrix) {
  const Matrix<double> A = table({{1, 0, 1}, {0, 1, 1}});
  const Vector<double> b = column({1, 1});
  const Vector<double> x = column({0, 0, 1});
  const Stopping stop{.tolerance = 1e-8};
  const auto finds_x = [&](const auto& entries) {
    return close(solve(entries, b, {.stop = stop}).x, x, 1e-7);
  };
  BOOST_TEST(finds_x(A));
  BOOST_TEST(finds_x(A.cast<float>()));
  BOOST_TEST(finds_x(A.cast<int>()));
  BOOST_TEST(finds_x(Eigen::SparseMatrix<double>(A.sparseView())));
  BOOST_TEST(finds_x(Eigen::SparseMatrix<float, Eigen::RowMajor>(A.cast<float>().sparseView())));
  // The type says that the matrix is complex, so real data will do.
  BOOST_TEST(close(solve(imaginary_unit * A, b, {.stop = stop}).x, -imaginary_unit * x, 1e-7));
  BOOST_TEST(close(spgl1(A, b, {.stop = stop}).x, x, 1e-7));
  BOOST_TEST(close(fista(A, b, {.lambda = 0.2, .stop = stop}).x, 0.9 * x, 1e-4));
  BOOST_TEST(close(column({mutual_coherence(A).value}), column({std::sqrt(0.5)})));
}

BOOST_AUTO_TEST_CASE(so_do_the_linear_solvers) {
  const Matrix<double> A = table({{2, 1}, {1, 2}});
  const Eigen::SparseMatrix<double> sparse = A.sparseView();
  const Vector<double> b = column({4, 5});
  const Vector<double> x = column({1, 2});
  BOOST_TEST(close(cg(A, b).x, x, 1e-12));
  BOOST_TEST(close(lsqr(sparse, b).x, x, 1e-12));
  BOOST_TEST(close(inv(sparse) * b, x));
  BOOST_TEST(lstsq(A, b).solver == "direct");
  BOOST_TEST(close(eigsh(A, 1).values, column({3}), 1e-12));
  // pinv(u v') = v u' / (|u|^2 |v|^2)
  const Dense outer = complex_column({1, imaginary_unit}) * column({1, 2, 2}).transpose();
  BOOST_TEST(acts_as(pinv(outer), outer.adjoint() / 18));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
