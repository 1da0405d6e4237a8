#pragma once

#include <optional>
#include <string>

#include <sparsop/base/parameters.hpp>
#include <sparsop/base/types.hpp>

namespace sparsop::io::detail {

/// What follows a table's name, as in b.csv:decimal=comma. Whatever is unset is detected.
struct TableOptions {
  explicit TableOptions(const Parameters& given);

  std::optional<char> delimiter;
  std::optional<char> decimal_mark;
  std::optional<bool> has_header;
  std::optional<bool> has_index;
  std::optional<std::string> encoding;
  Index skipped_lines = 0;
};

}  // namespace sparsop::io::detail
