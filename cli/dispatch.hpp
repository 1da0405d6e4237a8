#pragma once

#include <functional>

#include "arguments.hpp"

namespace sparsop::cli {

using Command = std::function<ExitCode(const Arguments&)>;

/// Parses the command line and runs it, with `solver` as the command solve. A failure is printed,
/// and becomes the exit code. Of several ranks, only one writes files.
int run_with(const Command& solver, int argc, const char* const* argv, bool writes_files = true);

}  // namespace sparsop::cli
