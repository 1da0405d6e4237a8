#pragma once

#include "dispatch.hpp"

namespace sparsop::cli {

/// Runs a command under --threads and --fft-wisdom.
ExitCode run_tuned(const Command& command, const Arguments& arguments, bool writes_files);

}  // namespace sparsop::cli
