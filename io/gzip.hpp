// The gzip format, through zlib.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

namespace sparsop::io::detail {

bool is_gzip(std::string_view bytes);

/// All the members of a gzip file, end to end. Refuses a file that is damaged or cut short, and
/// contents too large for the memory, before it holds them.
std::string gunzip(std::string_view packed);

/// Compresses into `out` whatever `write` puts into its stream, as it comes.
void gzip(std::ostream& out, const std::function<void(std::ostream&)>& write);

}  // namespace sparsop::io::detail
