// What an Eigen matrix becomes where an operator is expected.
#include <sparsop/operators/matrices/matrix.hpp>

namespace sparsop::detail {

template <class S>
ModelPointer matrix_model(Matrix<S>&& entries) {
  return make_model(DenseMatrix<S>(std::move(entries)));
}

template <class S>
ModelPointer matrix_model(Sparse<S>&& entries) {
  return make_model(SparseMatrix<S>(std::move(entries)));
}

#define SPARSOP_INSTANTIATE(S)                        \
  template ModelPointer make_model(DenseMatrix<S>);   \
  template ModelPointer make_model(SparseMatrix<S>);  \
  template ModelPointer matrix_model<S>(Matrix<S>&&); \
  template ModelPointer matrix_model<S>(Sparse<S>&&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
