// Every solver and gauge.
#pragma once

#include <sparsop/solvers/core/certify.hpp>
#include <sparsop/solvers/gauges/one_norm.hpp>
#include <sparsop/solvers/krylov/lsqr.hpp>
#include <sparsop/solvers/solve.hpp>
#include <sparsop/solvers/sparse/spgl1.hpp>
