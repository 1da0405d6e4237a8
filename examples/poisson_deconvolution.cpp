// Deconvolves counts of photons, at most about 300 in a pixel and none in most of the background.
#include "picture.hpp"

using namespace sparsop;
using namespace example;

int main() {
  const Eigen::VectorXd truth = 300 * phantom();
  const Operator A = blur();
  Random random(0);
  // A count is the number of arrivals before its mean, where the gaps between them are exponential.
  const Eigen::VectorXd counts = (A * truth).unaryExpr([&](double time_left) {
    double arrivals = 0;
    while ((time_left += std::log(1 - random.uniform())) > 0) ++arrivals;
    return arrivals;
  });

  return restore(terms::poisson(A, counts) + 0.007 * terms::total_variation(gradient(shape)) +
                     terms::nonnegative(),
                 truth, (counts - truth).norm() / truth.norm() / 2);
}
