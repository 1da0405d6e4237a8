// Scalars, vectors and the views that kernels work on.
#pragma once

#include <complex>
#include <concepts>
#include <type_traits>

// GCC 12 warns of its own AVX-512 intrinsics wherever Eigen uses them, unless told not to here.
#if defined(__AVX512F__) && __GNUC__ == 12
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

#include <Eigen/Core>

#include <sparsop/base/build_settings.hpp>

// Whoever has a sparse matrix has included <Eigen/SparseCore>, which is slow to parse.
namespace Eigen {
template <class, int, class>
class SparseMatrix;
}  // namespace Eigen

namespace sparsop {

using Index = Eigen::Index;
using Complex = std::complex<double>;

template <class T>
concept RealScalar = std::same_as<T, float> || std::same_as<T, double>;
template <class T>
concept ComplexScalar = std::same_as<T, std::complex<float>> || std::same_as<T, Complex>;
/// The four types that every operator and solver works in.
template <class T>
concept Scalar = RealScalar<T> || ComplexScalar<T>;

template <class T>
using RealOf = typename Eigen::NumTraits<T>::Real;
template <class T>
using ComplexOf = std::complex<RealOf<T>>;

template <class T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;
template <class T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

/// Contiguous vectors that a kernel reads and writes. They are ordinary Eigen expressions.
template <class T>
using In = Eigen::Map<const Vector<T>>;
template <class T>
using Out = Eigen::Map<Vector<T>>;

template <class T>
In<T> as_input(const Vector<T>& x) {
  return {x.data(), x.size()};
}
template <class T>
Out<T> as_output(Vector<T>& x) {
  return {x.data(), x.size()};
}

/// A view of contiguous columns that start `stride` entries apart.
template <class T>
struct Block {
  using Value = std::remove_const_t<T>;
  template <class Plain>
  using Viewed = std::conditional_t<std::is_const_v<T>, const Plain, Plain>;

  T* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index stride = 0;

  Eigen::Map<Viewed<Vector<Value>>> col(Index j) const { return {data + (j * stride), rows}; }
  Eigen::Map<Viewed<Matrix<Value>>, Eigen::Unaligned, Eigen::OuterStride<>> matrix() const {
    return {data, rows, cols, Eigen::OuterStride<>(stride)};
  }
  Block middle_rows(Index first, Index count) const { return {data + first, count, cols, stride}; }
  Block middle_cols(Index first, Index count) const {
    return {data + (first * stride), rows, count, stride};
  }
  bool is_contiguous() const { return cols <= 1 || stride == rows; }

  operator Block<const Value>() const
    requires(!std::is_const_v<T>)
  {
    return {data, rows, cols, stride};
  }
};

template <class T>
using InBlock = Block<const T>;
template <class T>
using OutBlock = Block<T>;

namespace detail {

template <class S>
using Sparse = Eigen::SparseMatrix<S, Eigen::ColMajor, Index>;

/// The scalar with the precision of Real that is complex if T is.
template <class T, class Real>
using InPrecision = std::conditional_t<ComplexScalar<T>, std::complex<Real>, Real>;

/// T, made complex if the condition holds.
template <bool MakeComplex, class T>
using ComplexIf = std::conditional_t<MakeComplex, ComplexOf<T>, T>;

/// The scalar that stores a value of type T: integers and booleans become double.
template <class T>
using StoredScalar = std::conditional_t<Scalar<T>, T, double>;

/// A complex array seen as a real one of twice the length.
template <class T>
auto* real_data(T* data) {
  using Real = RealOf<std::remove_const_t<T>>;
  return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const Real, Real>*>(data);
}
template <class T>
inline constexpr Index reals_per_entry = ComplexScalar<T> ? 2 : 1;

}  // namespace detail
}  // namespace sparsop

/// Expands `MACRO(T)` for each scalar, to instantiate a template once in the library.
#define SPARSOP_FOR_EACH_SCALAR(MACRO) \
  MACRO(float) MACRO(double) MACRO(std::complex<float>) MACRO(std::complex<double>)
