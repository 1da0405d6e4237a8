#pragma once

#include <memory>
#include <string_view>
#include <utility>
#include <variant>

#include <sparsop/base/data.hpp>
#include <sparsop/base/error.hpp>
#include <sparsop/base/shape.hpp>

namespace sparsop {

/// An array whose scalar and number of axes are known only at run time: the contents of a file, a
/// name in Spot syntax, a solver's starting point. It converts from any NumericData, which it
/// copies. Single precision stays single, and integers become double.
///
/// The first index varies fastest. As a matrix, an array has a row for each value of its first
/// index, so the slices of a volume stand side by side.
class Array {
 public:
  Array() = default;
  template <class Derived>
  Array(const Eigen::DenseBase<Derived>& values) {
    using Given = typename Derived::Scalar;
    using T = detail::StoredScalar<Given>;
    *this = owning(Matrix<T>(values.derived().matrix().template cast<T>()),
                   Derived::ColsAtCompileTime == 1);
    is_mask_ = std::same_as<Given, bool>;
  }
  /// A range of integers converts only when asked to, because it may be a Shape or an IndexList.
  template <detail::NumberRange Range>
  explicit(std::integral<detail::ScalarOf<Range>>) Array(const Range& values)
      : Array(detail::as_eigen(values)) {}

  /// Takes over a matrix of one of the four scalars without a copy. Only one column can be flat.
  template <class T>
  static Array owning(Matrix<T>&& values, bool is_flat = false);

  Shape shape() const;
  Index rows() const;
  Index cols() const;
  Index size() const { return rows() * cols(); }
  bool is_complex() const { return values_.index() % 2 == 1; }
  bool is_single() const { return values_.index() >= 2; }
  /// Made from booleans, so that as an index it selects rather than lists.
  bool is_mask() const { return is_mask_; }
  /// One-dimensional, as opposed to a matrix with one column.
  bool is_flat() const { return shape_.size() == 1; }

  /// The same entries in the same order, under another shape. A temporary is not copied.
  Array reshaped(Shape shape) const& { return Array(*this).reshaped(std::move(shape)); }
  Array reshaped(Shape shape) &&;
  /// The array whose axis k is axis order[k] of this one. By default the axes are reversed.
  Array transposed(const Axes& order = {}) const;

  /// A copy of the entries. Complex entries are never dropped: asking for a real T then throws.
  template <class T = double>
  Matrix<T> matrix() const;
  /// A copy of the entries as one vector, column after column.
  template <class T = double>
  Vector<T> vector() const;

  /// Calls the visitor with the stored Matrix, of any of the four scalars.
  template <class Visitor>
  decltype(auto) visit_stored(Visitor&& visitor) const {
    return std::visit(std::forward<Visitor>(visitor), values_);
  }
  /// Calls it with a Matrix<double> or Matrix<Complex>. An array in single precision makes that
  /// matrix on the first visit, and keeps it.
  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    if (is_complex()) return std::forward<Visitor>(visitor)(in_double<Complex>());
    return std::forward<Visitor>(visitor)(in_double<double>());
  }

 private:
  struct Widened;

  template <class T>
  const Matrix<T>& in_double() const;

  std::variant<Matrix<double>, Matrix<Complex>, Matrix<float>, Matrix<std::complex<float>>> values_;
  /// Empty for a matrix.
  Shape shape_;
  /// Null in double precision.
  std::shared_ptr<const Widened> widened_;
  bool is_mask_ = false;
};

namespace detail {

/// Throws an Error that names `what` and the first entry that is NaN or infinite.
template <class T>
void require_finite(std::string_view what, InBlock<T> values);
void require_finite(std::string_view what, const Array& values);

/// A copy in double precision, with the same shape.
Array widened(const Array& values);

/// Copies an array whose axis k has steps of strides[k] entries, so that the first index of the
/// copy varies fastest.
template <class T>
void gather_strided(const T* source, const Shape& shape, const std::vector<Index>& strides,
                    T* copy);

template <class T, int Cols>
InBlock<T> block_of(const Eigen::Matrix<T, Eigen::Dynamic, Cols>& values) {
  return {values.data(), values.rows(), values.cols(), values.rows()};
}

}  // namespace detail
}  // namespace sparsop
