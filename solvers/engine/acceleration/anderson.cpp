#include <Eigen/Cholesky>

#include <sparsop/solvers/engine/acceleration/anderson.hpp>

namespace sparsop::detail {

// The coefficients c minimise c'Gc with sum c = 1, so they are a multiple of G^-1 1.
Vector<double> Anderson::coefficients(const Vector<double>& inner_products) {
  const Index last = newest();
  for (Index slot = 0; slot < size(); ++slot)
    gram_(slot, last) = gram_(last, slot) = inner_products[slot];
  Matrix<double> damped = gram_.topLeftCorner(size(), size()) / gram_(last, last);
  damped.diagonal().array() += ridge_;
  Vector<double> c = damped.ldlt().solve(Vector<double>::Ones(size()));
  c /= c.sum();
  if (!c.allFinite()) c = Vector<double>::Unit(size(), last);
  return c;
}

}  // namespace sparsop::detail
