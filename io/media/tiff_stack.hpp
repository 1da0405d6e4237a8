// The axes of a TIFF stack, which ImageJ, tifffile and OME describe in the text of its first page.
#pragma once

#include <string_view>

#include <sparsop/base/shape.hpp>

namespace sparsop::io::detail {

struct TiffPages {
  /// The pages that have a directory of their own.
  Index count = 1;
  Index rows = 1;
  Index cols = 1;
  Index samples = 1;
  /// Each sample has a plane of its own.
  bool is_planar = false;
};

struct TiffStack {
  /// The axes before those of a page. They hold TiffPages::count pages, unless that is 1: further
  /// pages may then follow the first, with no directories.
  Shape pages{};
  /// The axes of length 1 after those of a page.
  std::size_t unit_axes = 0;
  /// The description is the shape of an array, as tifffile writes it.
  bool is_shaped = false;
};

/// A description that does not fit the pages is passed over, but one that claims more is refused.
TiffStack described_stack(std::string_view description, const TiffPages& held);

/// The description from which tifffile, and described_stack, take this shape.
std::string shaped_description(const Shape& shape, std::string_view comment);

}  // namespace sparsop::io::detail
