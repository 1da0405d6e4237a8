// The entries of arrays, on their way from and to files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sparsop/base/array.hpp>

namespace sparsop::io::detail {

struct EntryKind {
  bool is_single = false;
  bool is_complex = false;
  /// Whatever is not zero is true.
  bool is_mask = false;
};

/// The number of entries. Refuses a shape that no array can have, or that the memory cannot hold.
Index entries_that_fit(std::string_view what, const Shape& shape, EntryKind kind);

/// True where the real part is not zero.
Array as_mask(const Array& values);

/// A byte of 0 or 1 for each entry of a mask.
template <class T>
std::string truth_bytes(const T* entries, Index count) {
  std::string truths(count, '\0');
  for (Index i = 0; i < count; ++i) truths[i] = entries[i] != T(0) ? 1 : 0;
  return truths;
}

/// Calls `fill` with a pointer to the unset entries, in the scalar of that kind, if there are any.
template <class Fill>
Array filled_array(std::string_view what, const Shape& shape, EntryKind kind, const Fill& fill) {
  const Index count = entries_that_fit(what, shape, kind);
  const auto filled = [&]<class T>(T) {
    Matrix<T> entries(count, 1);
    if (count > 0) fill(entries.data());
    return Array::owning(std::move(entries)).reshaped(shape);
  };
  if (!kind.is_single && !kind.is_mask) return kind.is_complex ? filled(Complex()) : filled(0.0);
  Array values = kind.is_complex ? filled(std::complex<float>()) : filled(0.0F);
  if (kind.is_mask) return as_mask(values);
  return values;
}

/// Refuses entries that are not whole numbers below 2^40, so that products of indices are safe.
std::vector<Index> as_indices(std::string_view what, const Array& values);

}  // namespace sparsop::io::detail
