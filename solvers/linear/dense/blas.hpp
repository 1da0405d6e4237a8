// Dense products in double precision, real or complex.
#pragma once

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

enum class Use : char { plain, adjoint };

/// c = alpha a b + beta c, with each of a and b as it is or as its adjoint.
template <Scalar T>
void dense_product(double alpha, InBlock<T> a, Use use_a, InBlock<T> b, Use use_b, double beta,
                   OutBlock<T> c);

template <Scalar T>
double dense_norm(const T* x, Index size);

template <class T, int Cols>
OutBlock<T> writable_block(Eigen::Matrix<T, Eigen::Dynamic, Cols>& values) {
  return {values.data(), values.rows(), values.cols(), values.rows()};
}

/// Removes from x its part in the span of the orthonormal columns q, and adds q'x to `parts`.
template <Scalar T>
void orthogonalize(InBlock<T> q, OutBlock<T> x, OutBlock<T> parts);

}  // namespace sparsop::detail
