// A TIFF file through libtiff, in any layout and any compression that it knows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <tiffio.h>

#include <sparsop/base/types.hpp>
#include <sparsop/io/media/memory_file.hpp>

namespace sparsop::io::detail {

/// The Software tag of the stacks that this library writes.
inline constexpr const char* own_tiff_software = "sparsop";

class TiffFile {
 public:
  /// For reading.
  explicit TiffFile(const std::filesystem::path& path);
  /// For writing. Only a BigTIFF file can pass 4 GB.
  TiffFile(MemoryFile& bytes, bool is_big);
  TiffFile(const std::filesystem::path& path, bool is_big);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() = default;

  TIFF* get() const { return tiff_.get(); }
  /// Throws libtiff's last message.
  void check(bool succeeded) const;
  /// Of a file that is read.
  std::uint64_t size() const { return size_; }
  /// False at the last one.
  bool next_directory() const;

  template <class Value>
  Value field(std::uint32_t tag, Value otherwise = 0) const {
    TIFFGetFieldDefaulted(get(), tag, &otherwise);
    return otherwise;
  }
  /// The value of a tag that holds text. libtiff need not know the tag.
  std::string text(std::uint32_t tag) const;

 private:
  std::uint64_t size_ = 0;
  std::string error_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

/// The stored values of the current page. A strip counts as a tile as wide as the page.
class TiffSamples {
 public:
  /// With `later`, it reads that many pages further on. They must follow the current one directly,
  /// in uncompressed strips.
  explicit TiffSamples(const TiffFile& file, Index later = 0);

  /// All the samples of a row, pixel after pixel.
  void read_row(Index row, std::span<double> samples) const;

 private:
  /// Takes the start of a row, and the place of a sample in it.
  using Loader = double (*)(const std::uint8_t*, Index);

  double sample_at(const std::uint8_t* row, Index place) const;
  void read_shifted_strip(const TiffFile& file, Index strip, Index bytes, Index shift);

  int bits_;
  Index channels_;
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
