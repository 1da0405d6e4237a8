// Arrays in users' files. The extension chooses the format: .npy, or .csv and .txt.
#pragma once

#include <filesystem>
#include <vector>

#include <sparsop/operators/base/array.hpp>

namespace sparsop::io {

/// Throws an Error that names the file and the cause if it cannot be read.
Array read_array(const std::filesystem::path& path);

/// Replaces the file in one step, so that a failure leaves the old one whole.
void write_array(const std::filesystem::path& path, const Array& values);

struct Output {
  std::filesystem::path path;
  Array values;
};

/// Writes every file in full before it replaces any.
void write_arrays(const std::vector<Output>& outputs);

/// Throws unless the paths are distinct, writable and of known formats. Call it before long work.
void check_writable(const std::vector<std::filesystem::path>& paths);

}  // namespace sparsop::io
