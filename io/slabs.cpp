#include <algorithm>
#include <numeric>

#include <sparsop/base/array.hpp>
#include <sparsop/io/slabs.hpp>

namespace sparsop::io::detail {
namespace {

/// Starts from one chunk, and grows along the axes from the last to the first.
Shape slab_lengths(const Shape& shape, const Shape& chunk) {
  constexpr Index most_entries = 1 << 20;
  Shape lengths = chunk.empty() ? Shape(shape.size(), 1) : chunk;
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
    lengths[axis] = std::clamp<Index>(lengths[axis], 1, shape[axis]);
  for (std::size_t axis = shape.size(); axis-- > 0;) {
    const Index times = most_entries / sparsop::detail::entry_count("slab", lengths);
    lengths[axis] = std::min(shape[axis], lengths[axis] * std::max<Index>(times, 1));
  }
  return lengths;
}

void for_each_slab(const Shape& shape, const Shape& chunk,
                   const std::function<void(const Slab&)>& visit) {
  if (std::ranges::count(shape, 0) > 0) return;
  const Shape usual = slab_lengths(shape, chunk);
  Slab slab{Shape(shape.size(), 0), usual, 0};
  while (slab.start[0] < shape[0]) {
    for (std::size_t axis = 0; axis < shape.size(); ++axis)
      slab.lengths[axis] = std::min(usual[axis], shape[axis] - slab.start[axis]);
    slab.size = sparsop::detail::entry_count("slab", slab.lengths);
    visit(slab);
    for (std::size_t axis = shape.size(); axis-- > 0;) {
      slab.start[axis] += usual[axis];
      if (axis == 0 || slab.start[axis] < shape[axis]) break;
      slab.start[axis] = 0;
    }
  }
}

std::vector<Index> array_strides(const Shape& shape) {
  std::vector<Index> strides(shape.size());
  std::exclusive_scan(shape.begin(), shape.end(), strides.begin(), Index{1}, std::multiplies());
  return strides;
}

Index corner_of(const Slab& slab, const std::vector<Index>& strides) {
  return std::inner_product(strides.begin(), strides.end(), slab.start.begin(), Index{0});
}

/// The slab runs along its last axis and the array along its first, so the planes of those two
/// axes are transposed one by one.
template <class T>
void scatter_slab(const T* from, const Slab& slab, const std::vector<Index>& strides, T* entries) {
  const Index rows = slab.lengths.front();
  const Index cols = strides.size() > 1 ? slab.lengths.back() : 1;
  const Index planes = slab.size / rows / cols;
  T* const corner = entries + corner_of(slab, strides);
  for (Index plane = 0; plane < planes; ++plane) {
    T* to = corner;
    for (Index axis = std::ssize(strides) - 2, rest = plane; axis > 0; --axis) {
      to += rest % slab.lengths[axis] * strides[axis];
      rest /= slab.lengths[axis];
    }
    for (Index j = 0; j < cols; ++j) {
      for (Index i = 0; i < rows; ++i)
        to[i + (j * strides.back())] = from[(((i * planes) + plane) * cols) + j];
    }
  }
}

}  // namespace

template <class T>
void read_in_c_order(T* entries, const Shape& shape, const Shape& chunk,
                     const std::function<void(const Slab&, T*)>& read) {
  const std::vector<Index> strides = array_strides(shape);
  Vector<T> buffer;
  for_each_slab(shape, chunk, [&](const Slab& slab) {
    if (buffer.size() < slab.size) buffer.resize(slab.size);
    read(slab, buffer.data());
    scatter_slab(buffer.data(), slab, strides, entries);
  });
}

template <class T>
void write_in_c_order(const T* entries, const Shape& shape,
                      const std::function<void(const Slab&, const T*)>& write) {
  const std::vector<Index> strides = array_strides(shape);
  Vector<T> buffer;
  for_each_slab(shape, {}, [&](const Slab& slab) {
    if (buffer.size() < slab.size) buffer.resize(slab.size);
    sparsop::detail::gather_strided(entries + corner_of(slab, strides),
                                    {slab.lengths.rbegin(), slab.lengths.rend()},
                                    {strides.rbegin(), strides.rend()}, buffer.data());
    write(slab, buffer.data());
  });
}

#define SPARSOP_INSTANTIATE(T)                                         \
  template void read_in_c_order<T>(                                    \
      std::add_pointer_t<T>, const Shape&, const Shape&,               \
      const std::function<void(const Slab&, std::add_pointer_t<T>)>&); \
  template void write_in_c_order<T>(const T*, const Shape&,            \
                                    const std::function<void(const Slab&, const T*)>&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::io::detail
