// Pictures and sound for people to look at and listen to. Both round the values, so keep results
// in a format of files.hpp.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <sparsop/io/files.hpp>

namespace sparsop::io {

struct PictureOptions {
  /// The values shown as black and as white. Those beyond them are clipped.
  double black = 0;
  double white = 1;
  /// Stored in the file.
  std::string comment{};
  /// The depth to keep, such as Contents::bits. Above 8, a sample takes 16 bits in the formats that
  /// allow it, which are all but JPEG and BMP. Otherwise it takes 8.
  int bits = 8;
  /// The last axis holds colours or bands. Any axes before the rows and columns count pages.
  bool has_channels = false;
  /// A TIFF file holds levels from black to white, as the others do, and not the values as floats.
  bool tiff_levels = false;
};

/// Whether the name ends in .png, .jpg, .jpeg, .tif, .tiff, .bmp, .pgm, .ppm or .pnm.
bool is_picture_name(const std::filesystem::path& path);

/// Throws unless the format can hold a picture of this shape, and names the formats that can. Call
/// it before long work.
void check_picture(const std::filesystem::path& path, const Shape& shape, bool has_channels);

/// The bytes of a picture in the format of an extension, such as ".png". The pixels must be real.
std::string encode_picture(std::string_view extension, const Array& pixels,
                           const PictureOptions& options = {});

/// A picture for write_files, in the format that its name asks for. If it holds levels, its comment
/// also gives the values of black and white.
Output picture_file(const std::filesystem::path& path, const Array& pixels,
                    const PictureOptions& options = {});

/// The bytes of a file with 256 grey levels. BMP has no place for the comment.
std::string encode_png(const Matrix<double>& pixels, const PictureOptions& options = {});
std::string encode_pgm(const Matrix<double>& pixels, const PictureOptions& options = {});
std::string encode_bmp(const Matrix<double>& pixels, const PictureOptions& options = {});

/// The bytes of a TIFF file that holds the values themselves, in single precision.
std::string encode_tiff(const Matrix<double>& pixels, const std::string& comment = {});

struct SoundOptions {
  /// Frames in a second.
  int rate = 8000;
  std::string comment{};
};

/// The bytes of a 16-bit WAV file, with a channel for each column. Sound that would pass full
/// scale, which is 1, is made quieter as a whole.
std::string encode_wav(const Matrix<double>& frames, const SoundOptions& options = {});

}  // namespace sparsop::io
