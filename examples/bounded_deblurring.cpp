// Deblurs a picture whose pixels are known to lie in [0, 1].
#include "picture.hpp"

using namespace sparsop;
using namespace example;

int main() {
  const Eigen::VectorXd truth = phantom();
  const Operator A = blur();
  const Eigen::VectorXd b = A * truth + 0.01 * Random(0).normal_vector(A.rows());

  return restore(terms::least_squares(A, b) + 1e-3 * terms::total_variation(gradient(shape)) +
                     terms::box(0, 1),
                 truth, 0.15);
}
