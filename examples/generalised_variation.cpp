// Denoises ramps with total generalised variation (Bredies, Kunisch and Pock, 2010), which does not
// turn them into staircases. x holds the picture u and then a field w that stands for its gradient:
//
//     |u - b|^2 / 2 + 0.08 |gradient u - w| + 0.16 |symmetrised gradient of w|
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

int main() {
  constexpr Index side = 64;
  constexpr Index n = side * side;
  const Eigen::VectorXd truth =
      Eigen::MatrixXd::NullaryExpr(side, side, [](Index i, Index j) {
        const double ramp = static_cast<double>(i + j) / side;
        return std::hypot(i - (side / 2), j - (side / 2)) < 0.3 * side ? 2 - ramp : ramp - 1;
      }).reshaped();
  const Eigen::VectorXd b = truth + 0.1 * Random(0).normal_vector(n);

  const Operator u = hcat(eye(n), zeros(n, 2 * n));
  const Operator w1 = hcat(zeros(n, n), eye(n), zeros(n, n));
  const Operator w2 = hcat(zeros(n, 2 * n), eye(n));
  const Operator D1 = difference({side, side}, 0);
  const Operator D2 = difference({side, side}, 1);
  const Operator slopes = vcat(D1 * u - w1, D2 * u - w2);
  const Operator bends = vcat(D1 * w1, D2 * w2, (D2 * w1 + D1 * w2) / std::sqrt(2));
  const SumResult result =
      minimize(terms::least_squares(u, b) + 0.08 * terms::gauge(JointNorm(2), slopes) +
                   0.16 * terms::gauge(JointNorm(3), bends),
               {.stop = {.tolerance = 1e-3}});

  const SumResult plain =
      minimize(terms::least_squares({}, b) + 0.08 * terms::total_variation(gradient({side, side})));
  const double error = (u * result.x.vector() - truth).norm() / truth.norm();
  const double plain_error = (plain.x.vector() - truth).norm() / truth.norm();
  fmt::print("{}\nrelative error: {:.4f}, and {:.4f} with total variation\n", result.summary(),
             error, plain_error);
  return result.status == Status::optimal && error < plain_error ? 0 : 1;
}
