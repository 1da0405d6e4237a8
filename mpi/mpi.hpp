// Operators whose vectors are split among the ranks of MPI. The solvers take them as they are.
//
// Each rank holds its own part of every vector, and A.rows() and A.cols() are the lengths of its
// parts. Making such an operator, combining it with others, applying it and solving with it are
// collective: every rank does them, in the same order, from one thread.
#pragma once

#include <sparsop/mpi/blocks.hpp>
#include <sparsop/mpi/communicator.hpp>
#include <sparsop/mpi/dft.hpp>
#include <sparsop/mpi/difference.hpp>
#include <sparsop/mpi/parts.hpp>
