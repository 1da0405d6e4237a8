// Choosing the format of a picture by its file's name.
#pragma once

#include <sparsop/io/files.hpp>
#include <sparsop/io/media.hpp>

namespace sparsop::cli {

inline bool is_tiff_name(const std::string& path) {
  return io::extension_of(path) == ".tif" || io::extension_of(path) == ".tiff";
}

inline bool is_picture_name(const std::string& path) {
  const std::string extension = io::extension_of(path);
  return extension == ".png" || extension == ".pgm" || extension == ".bmp" || is_tiff_name(path);
}

inline io::Output picture_file(const std::string& path, const Matrix<double>& pixels,
                               io::PictureOptions options) {
  if (is_tiff_name(path)) return {path, io::encode_tiff(pixels, options.comment)};
  options.comment += fmt::format(". Black is {}, white is {}.", options.black, options.white);
  const std::string extension = io::extension_of(path);
  if (extension == ".bmp") return {path, io::encode_bmp(pixels, options)};
  return {path, (extension == ".png" ? io::encode_png : io::encode_pgm)(pixels, options)};
}

}  // namespace sparsop::cli
