// Separates clicks from a chord. Neither basis alone makes their sum sparse, but [I, DCT'] does.
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

int main() {
  using namespace sparsop;
  constexpr Index n = 1024;

  Eigen::VectorXd clicks = Eigen::VectorXd::Zero(n);
  Eigen::VectorXd chord = Eigen::VectorXd::Zero(n);
  clicks({100, 420, 777}) << 1.5, -2.0, 1.0;
  chord({40, 50, 60}) << 20, 15, 10;
  const Eigen::VectorXd b = clicks + adjoint(dct(n)) * chord;

  const auto A = hcat(eye(n), adjoint(dct(n)));
  const auto result = solve(A, b, {.stop = {.tolerance = 1e-6}});

  const double error =
      std::hypot((result.x.head(n) - clicks).norm(), (result.x.tail(n) - chord).norm());
  fmt::print("A = {}\n{}\nerror in the two parts: {:.1e}\n", A, result.summary(), error);
  return result.converged() && error < 1e-5 ? 0 : 1;
}
