// SEG-Y, through segyio: a textual header, a binary header, perhaps more textual headers, and then
// traces of equal length, each behind a header of its own.
#pragma once

#include <array>
#include <memory>
#include <segyio/segy.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/shape.hpp>
#include <sparsop/base/staged_file.hpp>

namespace sparsop::io::detail {

using SegyFile = std::unique_ptr<segy_file, int (*)(segy_file*)>;
using BinaryHeader = std::array<char, SEGY_BINARY_HEADER_SIZE>;
using TraceHeader = std::array<char, SEGY_TRACE_HEADER_SIZE>;
/// segyio ends the text with a null.
using TextualHeader = std::array<char, SEGY_TEXT_HEADER_SIZE + 1>;

/// All of a file but its samples, in big-endian order.
struct SegyHeaders {
  std::vector<TextualHeader> texts;
  BinaryHeader binary{};
  std::vector<TraceHeader> traces;
  /// Of the array, whose last axis holds the samples of a trace.
  Shape shape;
};

inline void check_segyio(int code) {
  if (code != SEGY_OK) sparsop::detail::fail("{}", sparsop::detail::last_system_error());
}

inline SegyFile open_segy(const std::filesystem::path& path, const char* mode) {
  SegyFile file(segy_open(path.c_str(), mode), segy_close);
  check_segyio(file ? SEGY_OK : SEGY_FOPEN_ERROR);
  return file;
}

}  // namespace sparsop::io::detail
