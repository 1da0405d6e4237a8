// Random matrices and factorisations, with no library but the matrices and the solvers.
#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/operators/matrices/factorization.hpp>
#include <sparsop/solvers/solve.hpp>

int main() {
  const Eigen::MatrixXd M{{2, 1}, {1, 2}};
  const Eigen::Vector2d x(1, 2);
  if (!(sparsop::lu(M) * (M * x)).isApprox(x)) return 1;
  if (!(sparsop::incomplete_cholesky(M) * (M * x)).isApprox(x)) return 1;

  const auto A = sparsop::gaussian(10, 20);
  const Eigen::VectorXd spike = Eigen::VectorXd::Unit(20, 3);
  const auto result = sparsop::solve(A, A * spike);
  fmt::print("{}\n", result.status);
  return (result.x - spike).norm() < 1e-3 ? 0 : 1;
}
