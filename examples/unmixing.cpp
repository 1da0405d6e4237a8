// Finds which 8 of 400 synthetic spectra make up a noisy mixture on 80 channels, given that no
// amount is negative.
#include <sparsop/base/random.hpp>
#include <sparsop/operators/matrices/matrix.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

int main() {
  constexpr Index channels = 80;
  constexpr Index compounds = 400;
  Random random(0);
  Eigen::MatrixXd spectra = Eigen::MatrixXd::Zero(channels, compounds);
  for (Index j = 0; j < compounds; ++j) {
    for (const Index peak : random.positions(channels, 12)) spectra(peak, j) = random.uniform();
    spectra.col(j).normalize();
  }
  const Operator A = spectra;
  Eigen::VectorXd amounts = Eigen::VectorXd::Zero(compounds);
  for (const Index j : random.positions(compounds, 8)) amounts[j] = 0.2 + random.uniform();
  const Eigen::VectorXd noise = 0.005 * random.normal_vector(channels);

  const auto found = solve(A, A * amounts + noise, {.sigma = noise.norm(), .gauge = NonNegative()});

  fmt::print("{}\n{:>8} {:>8} {:>8}\n", found.summary(), "compound", "true", "found");
  for (Index j = 0; j < compounds; ++j) {
    if (amounts[j] > 0 || found.x[j] > 0.02)
      fmt::print("{:8} {:8.3f} {:8.3f}\n", j, amounts[j], found.x[j]);
  }
  return found.converged() && (found.x - amounts).cwiseAbs().maxCoeff() < 0.05 ? 0 : 1;
}
