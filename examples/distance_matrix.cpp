// Completes the squared distances among 60 points in space from some of them. That matrix has rank
// 5 at most, so the nuclear norm finds it once enough is known.
#include <sparsop/base/random.hpp>
#include <sparsop/operators/leaves/restriction.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

int main() {
  constexpr Index n = 60;
  Random random(0);
  Eigen::MatrixXd points(3, n);
  for (double& coordinate : points.reshaped()) coordinate = random.uniform();
  Eigen::VectorXd distances(n * n);
  for (Index i = 0; i < n * n; ++i)
    distances[i] = (points.col(i % n) - points.col(i / n)).squaredNorm();

  fmt::print("{:>6} {:>10} {:>9}  status\n", "known", "error", "products");
  double error = 1;
  for (const Index percent : {20, 40, 60, 80}) {
    const Operator A = restriction(n * n, random.positions(n * n, n * n * percent / 100));
    const auto result =
        solve(A, A * distances, {.gauge = NuclearNorm(n, n), .stop = {.max_products = 600}});
    error = (result.x - distances).norm() / distances.norm();
    fmt::print("{:5}% {:10.1e} {:9}  {}\n", percent, error, result.products, result.status);
  }
  return error < 1e-4 ? 0 : 1;
}
