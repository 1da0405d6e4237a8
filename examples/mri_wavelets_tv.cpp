// MRI from a fifth of the spectrum, with a penalty on wavelets and one on total variation.
#include "picture.hpp"

using namespace sparsop;
using namespace example;

int main() {
  const Eigen::VectorXd truth = phantom();
  Random random(0);
  const auto frequency = [](Index k) { return static_cast<double>(std::min(k, side - k)); };
  std::vector<Index> kept;  // The lower a frequency, the likelier.
  for (Index k = 0; k < side * side; ++k) {
    if (random.uniform() * std::hypot(frequency(k % side), frequency(k / side)) < 16)
      kept.push_back(k);
  }
  const auto A = restriction(side * side, kept) * dft2(side, side);
  const Eigen::VectorXcd b = A * truth + 0.01 * random.normal_vector<Complex>(A.rows());

  return restore(terms::least_squares(A, b) + 0.002 * terms::one_norm(wavelet2(side, side)) +
                     0.004 * terms::total_variation(gradient(shape)),
                 truth, 0.08);
}
