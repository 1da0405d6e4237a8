// Between a whole vector and the parts that the ranks hold of it.
#pragma once

#include <vector>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::mpi {

/// Where this rank's entries stand in the whole vector, for a space such as A.domain().
std::vector<Index> positions(const Space& space);

/// The identity, from vectors that are split as in `from` to the same ones split as in `to`. A
/// product puts this between its factors where they need it.
Operator redistribution(const Space& to, const Space& from);

/// This rank's rows of a vector or matrix of which every rank has the whole.
template <NumericData X>
auto part_of(const Space& space, const X& whole) {
  const auto& values = sparsop::detail::as_eigen(whole);
  const Index total = space.total();
  require(values.rows() == total, "part_of: the space has {} entries, but the vector has {}", total,
          values.rows());
  using Part = Eigen::Matrix<sparsop::detail::ScalarOf<X>, Eigen::Dynamic,
                             sparsop::detail::EigenOf<X>::ColsAtCompileTime>;
  return Part(values(positions(space), Eigen::all));
}

/// On rank 0 the whole vector or matrix, from each rank's rows. Elsewhere it has no rows.
template <NumericData X>
auto gather(const Space& space, const X& part) {
  const Index total = space.total();
  const Space at_root(space.rank() == 0 ? total : 0, space.reducer());
  return redistribution(at_root, space) * part;
}

}  // namespace sparsop::mpi
