#pragma once

#include <memory>

#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/stepper.hpp>

namespace sparsop::detail {

/// For a gauge that has blocks, on whole vectors. It copies A, with a product for each real row.
std::unique_ptr<Stepper> interior_point_steps(Search& search);

}  // namespace sparsop::detail
