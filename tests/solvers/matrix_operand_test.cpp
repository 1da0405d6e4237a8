#include <sparsop/operators/matrices/matrix.hpp>

#include "support/methods.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(matrix_operand)

BOOST_AUTO_TEST_CASE(an_eigen_matrix_gives_the_same_run_as_its_leaf) {
  Random random(1);
  const Matrix<double> A = random_matrix(20, 50, random);
  const Eigen::SparseMatrix<double> sparse = A.sparseView(1, 0.5);
  const Vector<double> b = A.col(3) - A.col(7);
  for_every_method([&](const Method& method) {
    SolveOptions options = method.options({.sigma = 0, .tau = 1, .lambda = 0.5});
    options.stop.max_iterations = 50;
    const auto compare = [&](const auto& entries) {
      const Result<double> plain = solve(entries, b, options);
      const Result<double> wrapped = solve(matrix(entries), b, options);
      BOOST_TEST(plain.products == wrapped.products);
      BOOST_TEST(close(plain.x, wrapped.x, 0));
    };
    compare(A);
    compare(sparse);
  });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
