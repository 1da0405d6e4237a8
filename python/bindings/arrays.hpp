// NumPy's arrays as the library's, and back.
#pragma once

#include <memory>
#include <nanobind/ndarray.h>
#include <utility>

#include <sparsop/base/array.hpp>

#include "bindings.hpp"

namespace sparsop::python {

/// A matrix of one of the four scalars, stored by columns with no gaps.
using Columns = nb::ndarray<nb::ro, nb::ndim<2>, nb::f_contig, nb::device::cpu>;
using WritableColumns = nb::ndarray<nb::ndim<2>, nb::f_contig, nb::device::cpu>;
using Strided = nb::ndarray<nb::ro, nb::device::cpu>;
template <class T>
using Flat = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// Calls visit(T()) for the scalar T of this dtype.
template <class Visitor>
auto with_scalar(nb::dlpack::dtype dtype, const Visitor& visit) {
  if (dtype == nb::dtype<float>()) return visit(float{});
  if (dtype == nb::dtype<double>()) return visit(double{});
  if (dtype == nb::dtype<std::complex<float>>()) return visit(std::complex<float>{});
  if (dtype == nb::dtype<Complex>()) return visit(Complex{});
  throw nb::type_error("an array must hold float32, float64, complex64 or complex128");
}

template <class T>
Eigen::Map<const Matrix<T>> mapped(const Columns& values) {
  return {static_cast<const T*>(values.data()), static_cast<Index>(values.shape(0)),
          static_cast<Index>(values.shape(1))};
}

/// A flat NumPy array that takes over the vector's memory.
template <class T>
nb::object to_numpy(Vector<T> values) {
  auto kept = std::make_unique<Vector<T>>(std::move(values));
  const nb::capsule owner(kept.get(),
                          [](void* held) noexcept { delete static_cast<Vector<T>*>(held); });
  Vector<T>& vector = *kept.release();
  return nb::cast(
      nb::ndarray<nb::numpy, T>(vector.data(), {static_cast<std::size_t>(vector.size())}, owner));
}

/// The values, row indices and column starts of a compressed matrix, as SciPy takes them.
template <class Sparse>
nb::tuple compressed_arrays(const Sparse& M) {
  const auto copy = []<class T>(const T* entries, Index count) {
    return to_numpy(Vector<T>(Eigen::Map<const Vector<T>>(entries, count)));
  };
  return nb::make_tuple(copy(M.valuePtr(), M.nonZeros()), copy(M.innerIndexPtr(), M.nonZeros()),
                        copy(M.outerIndexPtr(), M.cols() + 1));
}

/// A flat copy, column by column.
inline nb::object to_numpy(const Array& values) {
  return values.is_complex() ? to_numpy(values.vector<Complex>()) : to_numpy(values.vector());
}

/// A NumPy array of the same shape and scalar, in Fortran order, that takes over the memory.
nb::object to_shaped_numpy(Array values);

Array copy_of(const Strided& values);

}  // namespace sparsop::python

/// Copies an array of one of the four scalars or of booleans, with any number of axes and in any
/// layout. A single column counts as flat.
template <>
struct nanobind::detail::type_caster<sparsop::Array> {
  NB_TYPE_CASTER(sparsop::Array, const_name("numpy.ndarray"))

  template <class Flags>
  bool from_python(handle source, Flags flags, cleanup_list* cleanup) {
    make_caster<sparsop::python::Strided> given;
    if (!given.from_python(source, flags, cleanup)) return false;
    value = sparsop::python::copy_of(given.value);
    if (value.shape() == sparsop::Shape{value.size(), 1})
      value = std::move(value).reshaped({value.size()});
    return true;
  }
};
