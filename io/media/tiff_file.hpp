// A TIFF file through libtiff, in any layout and any compression that it knows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <tiffio.h>

#include <sparsop/base/types.hpp>

namespace sparsop::io::detail {

class TiffFile {
 public:
  explicit TiffFile(const std::filesystem::path& path);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() = default;

  TIFF* get() const { return tiff_.get(); }
  /// Throws libtiff's last message.
  void check(bool succeeded) const;

  template <class Value>
  Value field(std::uint32_t tag, Value otherwise = 0) const {
    TIFFGetFieldDefaulted(get(), tag, &otherwise);
    return otherwise;
  }
  /// The value of a tag that holds text. libtiff need not know the tag.
  std::string text(std::uint32_t tag) const;

 private:
  std::string error_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

/// The stored values of the current picture. A strip counts as a tile as wide as the picture.
class TiffSamples {
 public:
  explicit TiffSamples(const TiffFile& file);

  double operator()(Index row, Index col, int channel) const;

 private:
  /// Takes the start of a row, and the place of a sample in it.
  using Loader = double (*)(const std::uint8_t*, Index);

  int bits_;
  /// Null for samples that are packed across bytes.
  Loader load_ = nullptr;
  /// The samples in a pixel of one tile: 1 where each channel has tiles of its own.
  Index samples_ = 1;
  Index tile_rows_ = 0;
  Index tile_cols_ = 0;
  Index tiles_down_ = 0;
  Index tiles_across_ = 0;
  Index row_bytes_ = 0;
  /// A column for each tile.
  Matrix<std::uint8_t> tiles_;
};

}  // namespace sparsop::io::detail
