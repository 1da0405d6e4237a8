// The elements of a MAT file of version 5 or 7, for what matio gets wrong: it does not list objects
// such as tables, and it reads the imaginary parts of a sparse matrix in the type of the real ones.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop::io::detail {

std::vector<std::string> list_mat_elements(const std::filesystem::path& path);

struct MatElement {
  /// One of matio_types.
  unsigned type = 0;
  /// Numbers are in this machine's byte order.
  std::string bytes{};
  /// How many numbers the variable holds, where it is known to hold some.
  Index count = 0;
};

MatElement sparse_imaginary_parts(const std::filesystem::path& path, const std::string& name);

}  // namespace sparsop::io::detail
