#pragma once

#include <memory>
#include <variant>
#include <vector>

#include <Eigen/SparseCore>

#include <sparsop/base/array.hpp>

namespace sparsop {

namespace detail {

template <class S>
using Triplets = std::vector<Eigen::Triplet<S, Index>>;

}  // namespace detail

/// A sparse matrix that is known only at run time to be real or complex. Copies share the entries.
class SparseArray {
 public:
  template <class Derived>
  SparseArray(const Eigen::SparseMatrixBase<Derived>& values) {
    using Given = typename Derived::Scalar;
    using Wide = detail::InPrecision<Given, double>;
    values_ = std::make_shared<const detail::Sparse<Wide>>(values.derived().template cast<Wide>());
    is_mask_ = std::same_as<Given, bool>;
  }
  /// For double or complex entries. Those at the same place add up.
  template <class T>
  SparseArray(Index rows, Index cols, const detail::Triplets<T>& entries, bool is_mask = false);

  Index rows() const;
  Index cols() const;
  bool is_complex() const { return values_.index() == 1; }
  /// Made from booleans.
  bool is_mask() const { return is_mask_; }
  Array dense() const;

  /// Calls the visitor with the stored Eigen::SparseMatrix, which is compressed by columns.
  template <class Visitor>
  decltype(auto) visit(const Visitor& visitor) const {
    return std::visit([&](const auto& stored) { return visitor(*stored); }, values_);
  }

 private:
  template <class T>
  using Shared = std::shared_ptr<const detail::Sparse<T>>;

  std::variant<Shared<double>, Shared<Complex>> values_;
  bool is_mask_ = false;
};

namespace detail {

void require_finite(std::string_view what, const SparseArray& values);

/// Calls visit(row, column, value) for each stored entry, column by column.
template <class T, class Visitor>
void for_each_stored(const Sparse<T>& matrix, const Visitor& visit) {
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (typename Sparse<T>::InnerIterator entry(matrix, j); entry; ++entry)
      visit(entry.row(), j, entry.value());
  }
}

}  // namespace detail
}  // namespace sparsop
