// One header, and no library but the solvers.
#include <sparsop/solvers/solvers.hpp>

int main() {
  const Eigen::MatrixXd A{{1, 0, 1}, {0, 1, 1}};
  const auto result = sparsop::solve(A, Eigen::Vector2d(1, 1));
  fmt::print("{}\n", result.status);
  return (result.x - Eigen::Vector3d(0, 0, 1)).norm() < 1e-3 ? 0 : 1;
}
