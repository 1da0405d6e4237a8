// The archive of --state-out and --start. It holds x, and the duals of the terms as u1, u2, ...
#pragma once

#include <sparsop/io/files.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop::cli {

/// The name of each array, as in state.npz:u1. Refuses a path that is not that of a whole archive.
std::vector<std::filesystem::path> state_arrays(const std::string& path, std::size_t terms);

std::vector<io::Output> state_outputs(const std::string& path, const SumResult& result);

Start read_state(const std::string& path, std::size_t terms);

/// Whether the archive holds a state and nothing else, so that the next one may replace it.
bool holds_only_state(const std::string& path);

}  // namespace sparsop::cli
