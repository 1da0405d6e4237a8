#include <algorithm>
#include <limits>

#include <cblas.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/solvers/linear/dense/blas.hpp>

namespace sparsop::detail {
namespace {

blasint blas_size(Index size) {
  require(size <= std::numeric_limits<blasint>::max(),
          "a dense matrix with a side of {} is too large", size);
  return static_cast<blasint>(size);
}

CBLAS_TRANSPOSE blas_flag(Use use) { return use == Use::plain ? CblasNoTrans : CblasConjTrans; }

}  // namespace

template <Scalar T>
void dense_product(double alpha, InBlock<T> a, Use use_a, InBlock<T> b, Use use_b, double beta,
                   OutBlock<T> c) {
  const Index inner = use_a == Use::plain ? a.cols : a.rows;
  const auto stride = [](auto block) { return blas_size(std::max<Index>(block.stride, 1)); };
  const auto call = [&](auto gemv, auto gemm, auto scale, auto keep) {
    // With no columns gemv would leave c as it is, whatever beta.
    if (c.cols == 1 && use_b == Use::plain && inner > 0) {
      gemv(CblasColMajor, blas_flag(use_a), blas_size(a.rows), blas_size(a.cols), scale, a.data,
           stride(a), b.data, 1, keep, c.data, 1);
    } else {
      gemm(CblasColMajor, blas_flag(use_a), blas_flag(use_b), blas_size(c.rows), blas_size(c.cols),
           blas_size(inner), scale, a.data, stride(a), b.data, stride(b), keep, c.data, stride(c));
    }
  };
  if constexpr (RealScalar<T>) {
    call(cblas_dgemv, cblas_dgemm, alpha, beta);
  } else {
    const Complex scale = alpha;
    const Complex keep = beta;
    call(cblas_zgemv, cblas_zgemm, &scale, &keep);
  }
}

template <Scalar T>
double dense_norm(const T* x, Index size) {
  return safe_norm(Space(size), In<T>(x, size));
}

// Once leaves the rounding error of what was removed, so it is done twice.
template <Scalar T>
void orthogonalize(InBlock<T> q, OutBlock<T> x, OutBlock<T> parts) {
  if (q.cols == 0) return;
  const Scratch<T> overlap(q.cols, x.cols);
  for (int pass = 0; pass < 2; ++pass) {
    dense_product<T>(1, q, Use::adjoint, x, Use::plain, 0, overlap.block());
    dense_product<T>(-1, q, Use::plain, overlap.block(), Use::plain, 1, x);
    for (Index j = 0; j < x.cols; ++j) parts.col(j) += overlap.block().col(j);
  }
}

#define SPARSOP_INSTANTIATE(T)                                                                   \
  template void dense_product<T>(double, InBlock<T>, Use, InBlock<T>, Use, double, OutBlock<T>); \
  template double dense_norm<T>(const T*, Index);                                                \
  template void orthogonalize<T>(InBlock<T>, OutBlock<T>, OutBlock<T>);
SPARSOP_INSTANTIATE(double)
SPARSOP_INSTANTIATE(Complex)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
