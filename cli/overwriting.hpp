#pragma once

#include "arguments.hpp"

namespace sparsop::cli {

/// Refuses a command with an output that would replace one of its inputs, under whatever name. Only
/// --out may replace the x that --x0 starts from, and --state-out the state of --start.
void refuse_overwriting(const Arguments& arguments);

}  // namespace sparsop::cli
