#include <Eigen/IterativeLinearSolvers>

#include <sparsop/operators/interface/eigen_adapter.hpp>
#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(eigen_adapter)

BOOST_AUTO_TEST_CASE(eigens_own_solvers_take_an_operator) {
  const Vector<double> x = Random(0).normal_vector(50);
  const Operator definite = sum({eye(50), -laplacian({50})});
  const EigenOperator<double> square(definite);
  Eigen::ConjugateGradient<EigenOperator<double>, Eigen::Lower | Eigen::Upper, EigenPreconditioner>
      conjugate(square);
  BOOST_TEST(close(Vector<double>(conjugate.solve(square * x)), x));
  BOOST_TEST(conjugate.iterations() > 10);
  conjugate.preconditioner() = EigenPreconditioner(cholesky(dense(definite)));
  BOOST_TEST(close(Vector<double>(conjugate.solve(square * x)), x));
  BOOST_TEST(conjugate.iterations() <= 1);

  const EigenOperator<double> tall(vcat({dct(50), difference(50)}));
  const Eigen::LeastSquaresConjugateGradient<EigenOperator<double>, EigenPreconditioner> fitting(
      tall);
  BOOST_TEST(close(Vector<double>(fitting.solve(tall * x)), x));

  const EigenOperator<Complex> general(sum({definite, 0.5 * Operator(dft(50))}));
  const Eigen::BiCGSTAB<EigenOperator<Complex>, Eigen::IdentityPreconditioner> stabilised(general);
  BOOST_TEST(close(Vector<Complex>(stabilised.solve(general * x)), x));
  CHECK_REFUSES(EigenOperator<double>(dft(2)), "complex");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
