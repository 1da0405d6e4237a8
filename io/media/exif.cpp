#include <algorithm>

#include <sparsop/io/bytes.hpp>
#include <sparsop/io/media/exif.hpp>

namespace sparsop::io::detail {

// Exif data is a TIFF header and a directory, whose entries are a tag, type, count and value.
int exif_orientation(std::string_view exif) {
  if (exif.starts_with("Exif")) exif.remove_prefix(std::min<std::size_t>(6, exif.size()));
  const std::endian order = exif.starts_with("MM") ? std::endian::big : std::endian::little;
  const std::size_t directory = unsigned_at(exif, 4, 4, order);
  constexpr unsigned orientation_tag = 274;
  for (std::size_t i = 0; i < unsigned_at(exif, directory, 2, order); ++i) {
    const std::size_t entry = directory + 2 + (12 * i);
    if (unsigned_at(exif, entry, 2, order) == orientation_tag)
      return static_cast<int>(unsigned_at(exif, entry + 8, 2, order));
  }
  return 1;
}

}  // namespace sparsop::io::detail
