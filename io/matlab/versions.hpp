// A reader for each layout of MAT files.
#pragma once

#include <iosfwd>
#include <memory>

#include <sparsop/io/matlab/variable.hpp>

namespace sparsop::io::detail {

/// Use it within a MatSession.
std::unique_ptr<MatReader> mat4_reader(const std::filesystem::path& path);

/// Versions 5 and 7. matio would hold a second copy of the array, or all of its struct. It also
/// lists no objects, and reads the imaginary parts of a sparse matrix in the type of the real ones.
std::unique_ptr<MatReader> mat5_reader(std::istream& file);
/// Refuses a file of those versions unless it holds the end of each variable.
void require_whole_mat5(std::istream& file);

/// Through HDF5 itself: matio knows only MATLAB's own spelling of a class and of a complex number,
/// and leaves the values of any other unset.
std::unique_ptr<MatReader> mat73_reader(const std::filesystem::path& path);

}  // namespace sparsop::io::detail
