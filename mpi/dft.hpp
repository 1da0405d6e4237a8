#pragma once

#include <sparsop/base/shape.hpp>
#include <sparsop/mpi/communicator.hpp>
#include <sparsop/operators/interface/facade.hpp>

namespace sparsop::mpi {

/// The unitary DFT along every axis of an array with at least two. Of the array and of its
/// spectrum, a rank holds the slices `ranks.share(shape.back())` of the last axis.
sparsop::detail::Named<true> dftn(const Communicator& ranks, const Shape& shape);

}  // namespace sparsop::mpi
