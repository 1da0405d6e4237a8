#pragma once

#include <sparsop/mpi/communicator.hpp>

#include "arguments.hpp"

namespace sparsop::cli {

/// The solve command, with the matrix split as --distribute says. Rank 0 writes and prints.
ExitCode distributed_solve(const mpi::Communicator& ranks, const Arguments& arguments);

}  // namespace sparsop::cli
