#pragma once

#include <filesystem>
#include <string>

#include <sparsop/base/parameters.hpp>

namespace sparsop::io::detail {

/// FILE.EXT[:VARIABLE][:KEY=VALUE]..., or FILE.EXT[:GROUP/.../VARIABLE]
struct FileName {
  std::filesystem::path path;
  std::string variable{};
  Parameters options{};

  /// In lower case, with its dot. That of a gzipped file has two parts, as in .mtx.gz.
  std::string extension() const;
};

/// What may follow an extension. A path may hold any character, and is given one spelling.
enum class Suffix : char { none, variable_and_options, path };

/// Takes the name apart at the first colon after an extension that has a suffix, unless a file has
/// that very name.
FileName parse_file_name(const std::filesystem::path& given,
                         Suffix (*suffix_of)(std::string_view extension));

}  // namespace sparsop::io::detail
