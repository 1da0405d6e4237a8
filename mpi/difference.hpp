// Finite differences of an array of which a rank holds the slices `ranks.share(shape.back())` of
// the last axis, as in mpi::dftn.
#pragma once

#include <sparsop/mpi/communicator.hpp>
#include <sparsop/operators/filters/difference.hpp>

namespace sparsop::mpi {

/// sparsop::difference. Along the last axis, a product passes one slice to a neighbouring rank, and
/// the centered scheme is refused. Along the others it needs no communication.
Operator difference(const Communicator& ranks, const Shape& shape, Index axis,
                    const DifferenceOptions& options = {});

/// sparsop::gradient. A rank holds its differences along each axis end to end, so it has all those
/// of its pixels, as total_variation needs.
Operator gradient(const Communicator& ranks, const Shape& shape,
                  const DifferenceOptions& options = {});

}  // namespace sparsop::mpi
