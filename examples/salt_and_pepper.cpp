// Restores a picture of which a quarter of the pixels are black or white at random. A one-norm
// misfit ignores them, where a square one would average them in.
#include "picture.hpp"

using namespace sparsop;
using namespace example;

int main() {
  const Eigen::VectorXd truth = phantom();
  Eigen::VectorXd b = truth;
  Random random(0);
  for (const Index pixel : random.positions(b.size(), b.size() / 4))
    b[pixel] = random.sign() > 0 ? 1 : 0;

  return restore(terms::one_norm({}, b) + 0.8 * terms::total_variation(gradient(shape)), truth,
                 0.25);
}
