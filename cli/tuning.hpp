#pragma once

#include <functional>

#include "arguments.hpp"

namespace sparsop::cli {

/// Runs a command under --threads and --fft-wisdom.
ExitCode run_tuned(const std::function<ExitCode(const Arguments&)>& command,
                   const Arguments& arguments);

}  // namespace sparsop::cli
