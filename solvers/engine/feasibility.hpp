#pragma once

#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// Minimises |r| from the best point so far. If that cannot come within sigma, it ends the run with
/// the minimiser as x and its residual as y, from which the judge may find `infeasible`. Returns
/// false if the steps ran out before a point fitted or that was clear.
bool settle_feasibility(Search& search, Index most_steps);

}  // namespace sparsop::detail
