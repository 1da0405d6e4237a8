#pragma once

#include <optional>
#include <string>

namespace sparsop::io::detail {

/// The text in UTF-8, without a byte-order mark, and with typographic minus signs, spaces and line
/// ends made plain. A space that groups digits becomes an apostrophe. The encoding is one of
/// iconv's, and by default that which the bytes show.
std::string plain_text(std::string bytes, const std::optional<std::string>& encoding = {});

}  // namespace sparsop::io::detail
