// NumPy's .npy format: a magic string, a version, a header that is a Python dictionary, the data.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include <sparsop/base/array.hpp>

namespace sparsop::io::detail {

struct NpyHeader {
  /// Such as "f8", without the byte order.
  std::string_view type;
  bool big_endian = false;
  bool fortran_order = false;
  std::vector<Index> shape;
};

/// Takes the header off the front of the bytes.
NpyHeader take_npy_header(std::string_view& bytes);
/// Refuses a type that is not one of numbers.
Index npy_entry_bytes(const NpyHeader& header);
/// Decodes an array of up to two dimensions.
Array npy_entries(const NpyHeader& header, std::string_view data);

/// `type` has its byte order, as in "<f8". A matrix is in Fortran's order.
std::string npy_header(std::string_view type, const std::vector<Index>& shape);
void write_npy(const Array& values, std::ostream& out);

template <class T>
std::string_view raw_bytes(const T* entries, Index count) {
  return {reinterpret_cast<const char*>(entries), count * sizeof(T)};
}

}  // namespace sparsop::io::detail
