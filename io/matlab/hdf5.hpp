// MAT files of version 7.3, through HDF5 itself: matio knows only MATLAB's own spelling of a class
// and of a complex number, and leaves the values of any other unset. Call these in a MatSession.
#pragma once

#include <sparsop/io/formats.hpp>

namespace sparsop::io::detail {

std::vector<std::string> list_hdf5_mat(const std::filesystem::path& path);
Values read_hdf5_mat(const std::filesystem::path& path, const std::string& name);

}  // namespace sparsop::io::detail
