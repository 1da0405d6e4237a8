// The elements of a MAT file of version 5 or 7. After a header of 128 bytes, each variable is an
// element, which may be compressed and is made of further elements. An element is a type, a size,
// and data with padding to a multiple of 8 bytes.
//
// matio is not used for this. It does not list objects such as tables, reads the imaginary parts of
// a sparse matrix in the type of the real ones, and gives an array in a copy of its own.
#pragma once

#include <array>
#include <istream>
#include <zlib.h>

#include <sparsop/io/matlab/variable.hpp>

namespace sparsop::io::detail {

class MatElements {
 public:
  static constexpr Index first_variable = 128;

  explicit MatElements(std::istream& file);
  ~MatElements() { inflateEnd(&zlib_); }
  MatElements(const MatElements&) = delete;
  MatElements& operator=(const MatElements&) = delete;

  bool has_variable(Index offset) const { return offset + 8 <= file_size_; }
  /// Moves to the first element within the variable at this place in the file. Returns the size of
  /// the variable there, without its tag of 8 bytes.
  Index open_variable(Index offset);
  /// Passes over the rest of the variable, and refuses it if its checksum is wrong. Returns
  /// whether the file holds its end.
  bool close_variable();

  /// Passes over what is left of the last element. The bytes can be read until the next call.
  MatNumbers next();
  /// Makes `next` give the elements within the last one.
  void descend() { next_element_ = position_; }

 private:
  unsigned next_word();
  void read(char* bytes, Index count);
  void skip(Index count);
  /// Returns zlib's status.
  int inflate_into(char* bytes, Index count);

  std::istream& file_;
  Index file_size_;
  std::endian order_ = std::endian::little;
  bool is_compressed_ = false;
  /// Where the variable ends in the file.
  Index variable_end_ = 0;
  /// These three count unpacked bytes, from the start of the variable.
  Index position_ = 0;
  Index next_element_ = 0;
  Index most_bytes_ = 0;
  z_stream zlib_{};
  std::array<char, 1 << 14> input_{};
};

void require_sound_mat(bool holds);

}  // namespace sparsop::io::detail
