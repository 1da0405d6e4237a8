#pragma once

#include <memory>

#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/stepper.hpp>

namespace sparsop::detail {

/// For a real one-norm, with or without weights and signs, on whole vectors in double precision.
std::unique_ptr<Stepper> homotopy_steps(Search& search, Iterate origin);

}  // namespace sparsop::detail
