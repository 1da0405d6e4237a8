#pragma once

#include <limits>

#include <sparsop/io/media/stored_picture.hpp>

namespace sparsop::io::detail {

/// A format in which pictures are written.
struct PictureFormat {
  /// Each includes those before it. Stacks may have any number of bands.
  enum Holds : char { grey, colour, stacks };

  std::string_view name;
  std::string (*encode)(const StoredPicture&);
  /// In a sample. 32 stands for floats.
  int most_bits;
  Holds holds = colour;
  Index longest_side = std::numeric_limits<Index>::max();
};

/// Throws if there is none for the extension.
const PictureFormat& picture_format(std::string_view extension);

/// Writes what picture_file would make. The bytes of a stack are never all in memory.
void write_picture(const std::filesystem::path& path, const Array& pixels,
                   const PictureOptions& options);

}  // namespace sparsop::io::detail
