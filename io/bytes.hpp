#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

namespace sparsop::io::detail {

/// The integer in `width` bytes from `offset` on, or 0 if the bytes end before it does.
inline std::uint64_t unsigned_at(std::string_view bytes, std::size_t offset, std::size_t width,
                                 std::endian order) {
  if (offset > bytes.size() || width > bytes.size() - offset) return 0;
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < width; ++i) {
    const std::size_t place = order == std::endian::big ? i : width - 1 - i;
    value = (value << 8) | static_cast<unsigned char>(bytes[offset + place]);
  }
  return value;
}

}  // namespace sparsop::io::detail
