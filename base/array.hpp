#pragma once

#include <string_view>
#include <utility>
#include <variant>

#include <sparsop/base/data.hpp>
#include <sparsop/base/error.hpp>

namespace sparsop {

/// A vector or matrix that is known only at run time to be real or complex: the contents of a file,
/// a name in Spot syntax, a solver's starting point. It converts from any NumericData, which it
/// copies.
class Array {
 public:
  Array() = default;
  template <class Derived>
  Array(const Eigen::DenseBase<Derived>& values)
      : values_(Matrix<detail::InPrecision<typename Derived::Scalar, double>>(
            values.derived()
                .matrix()
                .template cast<detail::InPrecision<typename Derived::Scalar, double>>())),
        is_mask_(std::same_as<typename Derived::Scalar, bool>),
        is_flat_(Derived::ColsAtCompileTime == 1) {}
  /// A range of integers converts only when asked to, because it may be a Shape or an IndexList.
  template <detail::NumberRange Range>
  explicit(std::integral<detail::ScalarOf<Range>>) Array(const Range& values)
      : Array(detail::as_eigen(values)) {}

  /// Takes over a Matrix<double> or Matrix<Complex> without a copy. Only one column can be flat.
  template <Scalar T>
  static Array owning(Matrix<T>&& values, bool is_flat = false) {
    Array array;
    array.is_flat_ = is_flat && values.cols() == 1;
    array.values_ = std::move(values);
    return array;
  }

  Index rows() const;
  Index cols() const;
  Index size() const { return rows() * cols(); }
  bool is_complex() const { return std::holds_alternative<Matrix<Complex>>(values_); }
  /// Made from booleans, so that as an index it selects rather than lists.
  bool is_mask() const { return is_mask_; }
  /// One-dimensional, as opposed to a matrix with one column.
  bool is_flat() const { return is_flat_; }

  /// A copy of the entries. Complex entries are never dropped: asking for a real T then throws.
  template <class T = double>
  Matrix<T> matrix() const;
  /// A copy of the entries as one vector, column after column.
  template <class T = double>
  Vector<T> vector() const;

  /// Calls the visitor with the stored Matrix<double> or Matrix<Complex>.
  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return std::visit(std::forward<Visitor>(visitor), values_);
  }

 private:
  std::variant<Matrix<double>, Matrix<Complex>> values_;
  bool is_mask_ = false;
  bool is_flat_ = false;
};

namespace detail {

/// Throws an Error that names `what` and the first entry that is NaN or infinite.
template <class T>
void require_finite(std::string_view what, InBlock<T> values);
void require_finite(std::string_view what, const Array& values);

template <class T, int Cols>
InBlock<T> block_of(const Eigen::Matrix<T, Eigen::Dynamic, Cols>& values) {
  return {values.data(), values.rows(), values.cols(), values.rows()};
}

}  // namespace detail
}  // namespace sparsop
