// The library and this program both compile Eigen's sparse LU, whose functions pad each other's
// workspace to the width of the processor's vectors.
#include <Eigen/SparseLU>

#include <sparsop/base/random.hpp>
#include <sparsop/operators/matrices/factorization.hpp>
#include <sparsop/solvers/solve.hpp>

int main() {
  using namespace sparsop;
  constexpr Index n = 102;
  const Eigen::MatrixXd entries = Random(1).normal_vector(n * n).reshaped(n, n);
  const Eigen::SparseMatrix<double> A = entries.sparseView();
  const Eigen::VectorXd x = Eigen::VectorXd::Ones(n);
  const Eigen::VectorXd b = A * x;

  const Eigen::SparseLU<Eigen::SparseMatrix<double>> own(A);
  require((own.solve(b) - x).norm() < 1e-8, "the program's factors are wrong");
  require(((lu(A) * b) - x).norm() < 1e-8, "the library's factors are wrong");
  fmt::print("{}\n", solve(A, b).status);
}
