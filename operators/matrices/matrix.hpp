// Explicit matrices, dense and sparse, as operators.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include <sparsop/base/sparse_array.hpp>
#include <sparsop/base/stored.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {

struct MatrixOptions {
  /// What the operator prints as, in place of "matrix(rows, cols)".
  std::string name{};
  /// What the caller knows, such as orthonormal rows. A norm bound is found from the entries.
  Structure structure{};
};

namespace detail {

/// Columns in memory, which stand for that matrix or for its transpose.
template <Scalar S>
struct DenseView {
  InBlock<S> stored;
  bool transposed = false;
};

/// Refuses entries that are not finite, and bounds the spectral norm.
template <class S>
double checked_norm_bound(DenseView<S> entries);
template <Scalar S>
double checked_norm_bound(const Matrix<S>& entries) {
  return checked_norm_bound(DenseView<S>{block_of(entries)});
}
template <class S>
double checked_norm_bound(const Sparse<S>& entries);

/// y = A x or y = A' x, for entries in the precision of the vectors.
template <class S, class T>
void multiply_stored(DenseView<S> entries, bool adjoint, InBlock<T> x, OutBlock<T> y);
template <Scalar S, Scalar T>
void multiply_stored(const Matrix<S>& entries, bool adjoint, InBlock<T> x, OutBlock<T> y) {
  multiply_stored(DenseView<S>{block_of(entries)}, adjoint, x, y);
}
template <class S, class T>
void multiply_stored(const Sparse<S>& entries, bool adjoint, InBlock<T> x, OutBlock<T> y);

/// The options with a name, and with the better of the two bounds on the norm.
MatrixOptions settled(MatrixOptions options, Size size, double norm_bound);

template <template <class> class Container, Scalar S>
class ExplicitMatrix : public TestedLeaf<ExplicitMatrix<Container, S>> {
 public:
  static constexpr bool complex_valued = ComplexScalar<S>;

  explicit ExplicitMatrix(Container<S>&& entries, MatrixOptions options = {})
      : entries_(std::make_shared<const Stored<Container, S>>(std::move(entries))),
        options_(settled(std::move(options), {rows(), cols()},
                         checked_norm_bound(entries_->values()))) {}

  Index rows() const { return entries().rows(); }
  Index cols() const { return entries().cols(); }
  std::string name() const { return options_.name; }
  Structure structure() const { return options_.structure; }
  Capabilities capabilities() const {
    if constexpr (std::same_as<Container<S>, Matrix<S>>) {
      return {.skips_zeros = true, .stored_entries = static_cast<double>(entries().size())};
    } else {
      return {.stored_entries = static_cast<double>(entries().nonZeros())};
    }
  }
  /// Factors the matrix.
  std::optional<PseudoInverse> pseudo_inverse() const;
  const Container<S>& entries() const { return entries_->values(); }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    multiply_stored(entries_->template in_precision_of<T>(), false, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    multiply_stored(entries_->template in_precision_of<T>(), true, y, x);
  }

 private:
  std::shared_ptr<const Stored<Container, S>> entries_;
  MatrixOptions options_;
};

}  // namespace detail

template <Scalar S>
using DenseMatrix = detail::ExplicitMatrix<Matrix, S>;
template <Scalar S>
using SparseMatrix = detail::ExplicitMatrix<detail::Sparse, S>;

/// A dense or sparse Eigen matrix as an operator, which owns its entries: they are copied, or
/// taken over from a dense matrix passed with std::move.
template <detail::EigenMatrix M>
auto matrix(M&& entries, MatrixOptions options = {}) {
  using S = detail::StoredScalar<typename std::remove_cvref_t<M>::Scalar>;
  using Stored = decltype(detail::entries_to_store(std::forward<M>(entries)));
  return std::conditional_t<std::same_as<Stored, Matrix<S>>, DenseMatrix<S>, SparseMatrix<S>>(
      detail::entries_to_store(std::forward<M>(entries)), std::move(options));
}

// These models are in the interface's library, because any Eigen matrix converts to an Operator.
#define SPARSOP_DECLARE_MODELS(S)                                          \
  extern template detail::ModelPointer detail::make_model(DenseMatrix<S>); \
  extern template detail::ModelPointer detail::make_model(SparseMatrix<S>);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_DECLARE_MODELS)
#undef SPARSOP_DECLARE_MODELS

}  // namespace sparsop
