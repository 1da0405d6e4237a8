#include "arrays.hpp"

namespace sparsop::python {

nb::object to_shaped_numpy(Array values) {
  auto kept = std::make_unique<Array>(std::move(values));
  const nb::capsule owner(kept.get(),
                          [](void* held) noexcept { delete static_cast<Array*>(held); });
  const Array& array = *kept.release();
  const Shape shape = array.shape();
  const std::vector<std::size_t> lengths(shape.begin(), shape.end());
  const nb::object entries = array.visit_stored([&]<class T>(const Matrix<T>& stored) {
    // Only NumPy sees these entries from now on, so it may write them.
    auto* data = const_cast<T*>(stored.data());  // NOLINT(cppcoreguidelines-pro-type-const-cast)
    return nb::cast(
        nb::ndarray<nb::numpy, T, nb::f_contig>(data, lengths.size(), lengths.data(), owner));
  });
  return array.is_mask() ? entries.attr("astype")("bool") : entries;
}

Array copy_of(const Strided& values) {
  Shape shape(values.shape_ptr(), values.shape_ptr() + values.ndim());
  std::vector<Index> strides(values.stride_ptr(), values.stride_ptr() + values.ndim());
  if (shape.empty()) shape = strides = {1};
  const auto size = static_cast<Index>(values.size());
  if (values.dtype() == nb::dtype<bool>()) {
    const auto* marks = static_cast<const bool*>(values.data());
    const Vector<bool> mask = Vector<bool>::NullaryExpr(size, [&](Index entry) {
      Index offset = 0;
      for (std::size_t axis = 0; axis < shape.size(); entry /= shape[axis++])
        offset += entry % shape[axis] * strides[axis];
      return marks[offset];
    });
    return Array(mask).reshaped(shape);
  }
  return with_scalar(values.dtype(), [&]<class T>(T /*scalar*/) {
    Matrix<T> entries(size, 1);
    detail::gather_strided(static_cast<const T*>(values.data()), shape, strides, entries.data());
    return Array::owning(std::move(entries)).reshaped(shape);
  });
}

}  // namespace sparsop::python
