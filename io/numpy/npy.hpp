// NumPy's .npy format: a magic string, a version, a header that is a Python dictionary, the data.
#pragma once

#include <string>

#include <sparsop/base/array.hpp>
#include <sparsop/io/byte_stream.hpp>

namespace sparsop::io::detail {

struct NpyHeader {
  /// Such as "f8", without the byte order.
  std::string type;
  bool big_endian = false;
  bool fortran_order = false;
  /// Empty for a scalar.
  Shape shape;
};

NpyHeader take_npy_header(ByteStream& bytes);
/// Refuses a type that is not one of numbers.
Index npy_entry_bytes(const NpyHeader& header);
/// Refuses data of another size than the header says.
void require_npy_size(const NpyHeader& header, Index data_bytes);
Array npy_entries(const NpyHeader& header, ByteStream data);
Array read_npy(ByteStream bytes);

/// `type` has its byte order, as in "<f8". The entries that follow are in Fortran's order.
std::string npy_header(std::string_view type, const Shape& shape);

/// A .npy file in two pieces, so that the entries of an array need no copy.
struct NpyPieces {
  std::string front;
  std::string_view rest{};
};
NpyPieces npy_pieces(const Array& values);

template <class T>
std::string_view raw_bytes(const T* entries, Index count) {
  return {reinterpret_cast<const char*>(entries), count * sizeof(T)};
}

}  // namespace sparsop::io::detail
