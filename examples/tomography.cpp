// Reconstructs a smooth image from 40 projections, by least squares with a penalty on its gradient.
#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

int main() {
  constexpr Index n = 64;
  const Eigen::ArrayXd place = Eigen::ArrayXd::LinSpaced(n, -3, 3);
  const Eigen::VectorXd down = (-(place - 0.5).square()).exp();
  const Eigen::VectorXd across = (-2 * place.square()).exp();
  const Eigen::VectorXd image = (down * across.transpose()).reshaped();

  const Radon R = radon(n, n, 40);
  const Eigen::VectorXd sinogram = R * image + 0.05 * Random(0).normal_vector(R.rows());

  // min |Rx - sinogram|^2 + 25 |gradient x|^2
  const Operator A = vcat(R, 5 * gradient({n, n}));
  const auto result = lsmr(A, eye(A.rows(), R.rows()) * sinogram);

  const double error = (result.x - image).norm() / image.norm();
  fmt::print("A = {}\n{}\nrelative error: {:.3f}\n", A, result.summary(), error);
  return result.converged() && error < 0.03 ? 0 : 1;
}
