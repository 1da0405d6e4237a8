// From the array of a picture to the rows that a file stores, for every format.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <span>

#include <sparsop/io/media.hpp>

namespace sparsop::io::detail {

struct PictureAxes {
  /// A vector counts as one column.
  PictureAxes(const Shape& shape, bool has_channels);

  /// Those that come before the rows and columns.
  Shape pages;
  Index rows = 1;
  Index cols = 1;
  Index channels = 1;
};

class StoredPicture : public PictureAxes {
 public:
  /// Levels from black to white in 8 or 16 bits, or the values themselves as floats of 32. Refuses
  /// values that those cannot hold. The pixels and options must outlive this object.
  StoredPicture(const Array& pixels, const PictureOptions& options, int bits);

  int bits() const { return bits_; }
  Shape shape() const { return pixels_.shape(); }
  const std::string& comment() const { return options_.comment; }
  Index row_bytes() const { return cols * channels * bits_ / 8; }

  /// Hands over each row of each page in turn, pixel after pixel.
  void for_each_row(std::endian order,
                    const std::function<void(Index row, std::span<std::uint8_t>)>& take) const;

 private:
  std::uint32_t stored_form(double value) const;

  const Array& pixels_;
  const PictureOptions& options_;
  int bits_;
};

/// The bytes of a file. The format must be able to hold the picture.
std::string png_bytes(const StoredPicture& picture);
std::string jpeg_bytes(const StoredPicture& picture);
std::string tiff_bytes(const StoredPicture& picture);
/// The same bytes, straight into a file.
void write_tiff(const StoredPicture& picture, const std::filesystem::path& path);
std::string bmp_bytes(const StoredPicture& picture);
std::string netpbm_bytes(const StoredPicture& picture);

}  // namespace sparsop::io::detail
