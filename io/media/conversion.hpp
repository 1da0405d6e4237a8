// Writing what was read, in any format: the rules of `sparsop convert` and of Python's io.write.
#pragma once

#include <sparsop/io/files.hpp>

namespace sparsop::io::detail {

bool is_sound_name(const std::filesystem::path& path);

struct Conversion {
  /// The file to write.
  std::filesystem::path path;
  /// What to call the values in an error.
  std::string source;
  /// The last of three or more axes holds channels, if the contents are no picture yet.
  bool colour = false;
  /// In a sample of a picture: 8, 16, or 32 for the floats of TIFF.
  std::optional<int> bits{};
  /// The frames in a second of sound.
  std::optional<int> rate{};
  std::function<void(const std::string&)> warn{};
};

/// Refuses a file that cannot be written, or options that do not suit it. Call it before reading.
void check_conversion(const Conversion& conversion);

/// Refuses values that a picture or a sound would clip. Replaces the file in one step.
void write_converted(Contents contents, const Conversion& conversion);

}  // namespace sparsop::io::detail
