#pragma once

#include <filesystem>
#include <string>

#include <sparsop/base/parameters.hpp>

namespace sparsop::io::detail {

/// FILE.EXT[:VARIABLE][:KEY=VALUE]...
struct FileName {
  std::filesystem::path path;
  std::string variable{};
  Parameters options{};

  /// In lower case, with its dot. That of a gzipped file has two parts, as in .mtx.gz.
  std::string extension() const;
};

/// Takes the name apart at the first colon after an extension for which `is_known` holds, unless a
/// file has that very name.
FileName parse_file_name(const std::filesystem::path& given,
                         bool (*is_known)(std::string_view extension));

}  // namespace sparsop::io::detail
