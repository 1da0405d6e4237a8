// Between an Array, whose first index varies fastest, and a file in C's order, whose last one does.
// The entries pass through a slab of a few megabytes, so that no transposed copy is ever held.
#pragma once

#include <functional>

#include <sparsop/base/shape.hpp>

namespace sparsop::io::detail {

/// A box within an array. Its own entries are in C's order.
struct Slab {
  Shape start;
  Shape lengths;
  Index size;
};

/// Fills the array from slabs that are made of whole chunks. Where `chunk` is empty, the slabs
/// follow each other as they do in the file.
template <class T>
void read_in_c_order(T* entries, const Shape& shape, const Shape& chunk,
                     const std::function<void(const Slab&, T*)>& read);

template <class T>
void write_in_c_order(const T* entries, const Shape& shape,
                      const std::function<void(const Slab&, const T*)>& write);

}  // namespace sparsop::io::detail
