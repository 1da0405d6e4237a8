#pragma once

#include <sparsop/solvers/engine/method.hpp>

namespace sparsop::detail {

/// `auto`, the default solver.
Method automatic_method();

}  // namespace sparsop::detail
