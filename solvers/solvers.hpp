// Every solver and gauge.
#pragma once

#include <sparsop/solvers/core/certify.hpp>
#include <sparsop/solvers/gauges/one_norm.hpp>
#include <sparsop/solvers/inverse/inverse.hpp>
#include <sparsop/solvers/inverse/lstsq.hpp>
#include <sparsop/solvers/krylov/least_squares.hpp>
#include <sparsop/solvers/krylov/square.hpp>
#include <sparsop/solvers/solve.hpp>
#include <sparsop/solvers/sparse/spgl1.hpp>
#include <sparsop/solvers/spectral/eigs.hpp>
