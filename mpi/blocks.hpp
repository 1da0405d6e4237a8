// Block operators, of which each rank gives only its own blocks: any number of ordinary operators,
// or none. They stand in the order of the ranks.
#pragma once

#include <vector>

#include <sparsop/mpi/communicator.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::mpi {

/// A rank holds its blocks' entries of x and of y, so a product exchanges nothing.
Operator block_diag(const Communicator& ranks, std::vector<Operator> own);

/// A rank holds its blocks' entries of y, and its share of x. For the length of a product, it has
/// the whole of x.
Operator vcat(const Communicator& ranks, std::vector<Operator> own);

/// A rank holds its blocks' entries of x, and its share of y. For the length of a product, it has
/// the whole of y.
Operator hcat(const Communicator& ranks, std::vector<Operator> own);

}  // namespace sparsop::mpi
