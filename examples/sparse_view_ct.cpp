// Tomography from 60 views, with total variation and x >= 0.
#include "picture.hpp"

using namespace sparsop;
using namespace example;

int main() {
  const Eigen::VectorXd truth = phantom();
  const Radon R = radon(side, side, 60);
  const Eigen::VectorXd sinogram = R * truth + 0.5 * Random(0).normal_vector(R.rows());

  return restore(terms::least_squares(R, sinogram) + 2 * terms::total_variation(gradient(shape)) +
                     terms::nonnegative(),
                 truth, 0.1);
}
