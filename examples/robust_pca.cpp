// Robust PCA: splits a matrix into one of low rank and a sparse one. The two are slices of x.
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

int main() {
  constexpr Index n = 100;
  constexpr Index rank = 5;
  Random random(0);
  const Eigen::MatrixXd left = random.normal_vector(n * rank).reshaped(n, rank);
  const Eigen::MatrixXd right = random.normal_vector(n * rank).reshaped(rank, n);
  const Eigen::VectorXd low_rank = (left * right).reshaped();
  Eigen::VectorXd observed = low_rank;
  for (const Index entry : random.positions(n * n, n * n / 10))
    observed[entry] += 20 * random.sign();

  const Operator L = hcat(eye(n * n), zeros(n * n, n * n));
  const Operator S = hcat(zeros(n * n, n * n), eye(n * n));
  const auto problem = terms::equals(hcat(eye(n * n), eye(n * n)), observed) +
                       terms::nuclear_norm({n, n}, L) + terms::one_norm(S) / std::sqrt(n);
  const SumResult result = minimize(problem, {.stop = {.tolerance = 1e-6}});

  const double error = (L * result.x.vector() - low_rank).norm() / low_rank.norm();
  fmt::print("{}\nrelative error: {:.1e}\n", result.summary(), error);
  return result.status == Status::optimal && error < 1e-4 ? 0 : 1;
}
