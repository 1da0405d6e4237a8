#include <Eigen/Cholesky>

#include <sparsop/solvers/automatic/acceleration/anderson.hpp>

namespace sparsop::detail {

// The shares c minimise c'Gc with sum c = 1, so they are a multiple of G^-1 1.
Vector<double> Anderson::shares(const std::function<double(Index, Index)>& overlap) {
  const Index last = newest();
  for (Index slot = 0; slot < size(); ++slot)
    gram_(slot, last) = gram_(last, slot) = overlap(slot, last);
  Matrix<double> damped = gram_.topLeftCorner(size(), size()) / gram_(last, last);
  damped.diagonal().array() += 1e-8;
  Vector<double> shares = damped.ldlt().solve(Vector<double>::Ones(size()));
  shares /= shares.sum();
  if (!shares.allFinite()) shares = Vector<double>::Unit(size(), last);
  return shares;
}

}  // namespace sparsop::detail
