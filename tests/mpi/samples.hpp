// Distributed operators beside their matrices. Every rank runs every test, and knows the matrix.
#pragma once

#include <string>
#include <vector>

#include <sparsop/mpi/mpi.hpp>

#include "support/checks.hpp"

namespace sparsop::test {

const mpi::Communicator& world();
inline bool is_last_rank() { return world().rank() == world().size() - 1; }

/// Of four blocks. Two ranks hold three and one. Of three ranks the middle one holds none. With
/// `last_holds_all`, the others hold none.
std::vector<Operator> own_blocks(const std::vector<Operator>& all, bool last_holds_all = false);

struct Spread {
  std::string name;
  Operator A;
  Dense entries;
};

/// Each kind alone and in combinations, with fewer rows than columns.
std::vector<Spread> wide_samples();
/// The unitary DFT of an array, from its definition.
Dense dftn_matrix(const Shape& shape);

/// On every rank, the whole of a split vector or matrix. It uses MPI directly, and not `gather`.
Dense whole(const Space& space, const Array& part);

}  // namespace sparsop::test
