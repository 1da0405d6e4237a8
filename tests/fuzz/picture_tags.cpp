// The parts of a picture that no library parses for us: Exif data, and the description of a stack.
#include <sparsop/io/media/exif.hpp>
#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/tiff_stack.hpp>

#include "harness.hpp"

SPARSOP_FUZZ_TARGET(bytes) {
  using namespace sparsop::io::detail;
  exif_orientation(bytes);
  for (const TiffPages held :
       {TiffPages{1, 4, 5}, TiffPages{6, 4, 5}, TiffPages{6, 4, 5, 3, true}}) {
    sparsop::Index count = 0;
    if (sparsop::test::is_accepted(
            [&] { count = page_count(described_stack(bytes, held).pages); }) &&
        count != held.count && (held.count > 1 || count < 1))
      std::abort();
  }
  // No comment may hide the shape.
  if (described_stack(shaped_description({2, 3, 4, 5}, bytes), {6, 4, 5}).pages !=
      sparsop::Shape{2, 3})
    std::abort();
}
