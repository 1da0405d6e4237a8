#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/sparse_array.hpp>

namespace sparsop {

template <class T>
SparseArray::SparseArray(Index rows, Index cols, const detail::Triplets<T>& entries, bool is_mask)
    : is_mask_(is_mask) {
  require(rows >= 0 && cols >= 0, "the size {} x {} is negative", rows, cols);
  // Eigen sorts the entries with three lists as long as a column, and three as long as a row.
  detail::require_memory(fmt::format("a sparse {} x {} matrix", rows, cols),
                         24 * (static_cast<double>(rows) + static_cast<double>(cols)));
  for (const auto& entry : entries) {
    require(entry.row() >= 0 && entry.row() < rows && entry.col() >= 0 && entry.col() < cols,
            "the entry in row {}, column {} (counting from 0) is outside the {} x {} matrix",
            entry.row(), entry.col(), rows, cols);
  }
  auto matrix = std::make_shared<detail::Sparse<T>>(rows, cols);
  matrix->setFromTriplets(entries.begin(), entries.end());
  values_ = std::move(matrix);
}

template SparseArray::SparseArray(Index, Index, const detail::Triplets<double>&, bool);
template SparseArray::SparseArray(Index, Index, const detail::Triplets<Complex>&, bool);

Index SparseArray::rows() const {
  return visit([](const auto& values) { return values.rows(); });
}

Index SparseArray::cols() const {
  return visit([](const auto& values) { return values.cols(); });
}

Array SparseArray::dense() const {
  return visit([&]<class T>(const detail::Sparse<T>& values) {
    detail::require_memory(fmt::format("a dense copy of the {} x {} matrix", rows(), cols()),
                           static_cast<double>(rows()) * static_cast<double>(cols()) * sizeof(T));
    Matrix<T> entries = values;
    return is_mask_ ? Array(entries.real().array() != 0.0) : Array::owning(std::move(entries));
  });
}

void detail::require_finite(std::string_view what, const SparseArray& values) {
  values.visit([&](const auto& matrix) {
    for_each_stored(matrix, [&](Index i, Index j, Complex entry) {
      require(std::isfinite(entry.real()) && std::isfinite(entry.imag()),
              "{} holds NaN or an infinite value at row {}, column {} (counting from 0)", what, i,
              j);
    });
  });
}

}  // namespace sparsop
