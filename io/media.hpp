// Pictures and sound for people to look at and listen to. Both round the values, so keep results
// in a format of files.hpp.
#pragma once

#include <string>

#include <sparsop/base/types.hpp>

namespace sparsop::io {

struct PictureOptions {
  /// The values shown as black and as white. Those beyond them are clipped.
  double black = 0;
  double white = 1;
  /// Stored in the file.
  std::string comment{};
};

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
