#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <cblas.h>

#include <sparsop/base/array.hpp>
#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/operators/matrices/matrix.hpp>

namespace sparsop {
namespace detail {
namespace {

/// min(|A|_F, sqrt(|A|_1 |A|_inf)), both of which bound |A|_2 and are the same for the transpose.
template <class Container>
double norm_bound_of(const Container& entries, bool transposed = false) {
  Vector<double> row_sums = Vector<double>::Zero(entries.rows());
  double largest_column_sum = 0;
  double squares = 0;
  for (Index j = 0; j < entries.cols(); ++j) {
    double column_sum = 0;
    for (Eigen::InnerIterator<Container> entry(entries, j); entry; ++entry) {
      const double size = std::abs(InPrecision<typename Container::Scalar, double>(entry.value()));
      require(std::isfinite(size), "matrix: row {}, column {} (counting from 0) is NaN or infinite",
              transposed ? j : entry.row(), transposed ? entry.row() : j);
      row_sums[entry.row()] += size;
      column_sum += size;
      squares += size * size;
    }
    largest_column_sum = std::max(largest_column_sum, column_sum);
  }
  if (largest_column_sum == 0) return 0;
  const double hoelder = std::sqrt(largest_column_sum) * std::sqrt(row_sums.maxCoeff());
  return std::isnormal(squares) ? std::min(hoelder, std::sqrt(squares)) : hoelder;
}

blasint blas_size(Index size) {
  require(size <= std::numeric_limits<blasint>::max(), "matrix: {} is too large a size for BLAS",
          size);
  return static_cast<blasint>(size);
}

template <Scalar T>
constexpr auto blas_routines() {
  if constexpr (std::same_as<T, float>) return std::pair(&cblas_sgemv, &cblas_sgemm);
  if constexpr (std::same_as<T, double>) return std::pair(&cblas_dgemv, &cblas_dgemm);
  if constexpr (std::same_as<T, std::complex<float>>) return std::pair(&cblas_cgemv, &cblas_cgemm);
  if constexpr (std::same_as<T, Complex>) return std::pair(&cblas_zgemv, &cblas_zgemm);
}

/// CBLAS takes real coefficients by value and complex ones by address.
template <Scalar T>
auto coefficient(const T& value) {
  if constexpr (RealScalar<T>) {
    return value;
  } else {
    return &value;
  }
}

/// y += the listed columns times their entries of x. Real columns go eight to a pass over y.
template <Scalar T>
void add_columns(InBlock<T> entries, std::span<const Index> columns, const T* x, T* y) {
  if constexpr (RealScalar<T>) {
    std::array<Tap<T>, 9> taps{{{y, 1}}};
    for (std::size_t next = 0; next < columns.size();) {
      std::size_t count = 1;
      for (; count < taps.size() && next < columns.size(); ++count, ++next)
        taps[count] = {entries.col(columns[next]).data(), x[columns[next]]};
      vector_kernels<T>().combine(std::span(taps).first(count), 0, entries.rows, y);
    }
  } else {
    const auto axpy = std::same_as<T, Complex> ? &cblas_zaxpy : &cblas_caxpy;
    for (const Index j : columns)
      axpy(blas_size(entries.rows), x + j, entries.col(j).data(), 1, y, 1);
  }
}

/// Like add_columns, for a matrix whose rows are stored as the columns of `entries`.
template <Scalar T>
void add_columns_of_transpose(InBlock<T> entries, std::span<const Index> columns, const T* x,
                              T* y) {
  for (Index i = 0; i < entries.cols; ++i) {
    const In<T> row = entries.col(i);
    T sum = 0;
    for (const Index j : columns) sum += row[j] * x[j];
    y[i] += sum;
  }
}

/// y += A x from the columns where x is not zero, unless those are too many for that to pay.
template <Scalar T>
bool add_sparse_product(DenseView<T> entries, In<T> x, Out<T> y) {
  const Scratch<Index> support(x.size());
  Index count = 0;
  for (Index j = 0; j < x.size(); ++j) {
    if (x[j] != T(0)) support.data()[count++] = j;
  }
  if (!is_sparse_enough(count, x.size())) return false;
  const std::span columns(support.data(), count);
  for_each_range(y.size(), count, [&](Index first, Index end) {
    if (entries.transposed) {
      add_columns_of_transpose<T>(entries.stored.middle_cols(first, end - first), columns, x.data(),
                                  y.data() + first);
    } else {
      add_columns<T>(entries.stored.middle_rows(first, end - first), columns, x.data(),
                     y.data() + first);
    }
  });
  return true;
}

CBLAS_TRANSPOSE blas_action(bool transposed, bool adjoint) {
  if (transposed) return adjoint ? CblasConjNoTrans : CblasTrans;
  return adjoint ? CblasConjTrans : CblasNoTrans;
}

template <Scalar T>
void blas_product(DenseView<T> entries, bool adjoint, InBlock<T> x, OutBlock<T> y) {
  // With fewer columns, packing the matrix for a matrix-matrix product costs more than it saves.
  constexpr Index fewest_batched_columns = 4;
  const auto [gemv, gemm] = blas_routines<T>();
  const CBLAS_TRANSPOSE action = blas_action(entries.transposed, adjoint);
  const InBlock<T> stored = entries.stored;
  const T one = 1;
  const T zero = 0;
  if (x.cols >= fewest_batched_columns) {
    gemm(CblasColMajor, action, CblasNoTrans, blas_size(y.rows), blas_size(y.cols),
         blas_size(x.rows), coefficient(one), stored.data, blas_size(stored.stride), x.data,
         blas_size(x.stride), coefficient(zero), y.data, blas_size(y.stride));
    return;
  }
  for (Index j = 0; j < x.cols; ++j) {
    y.col(j).setZero();  // Some builds of gemv scale the old contents by 0, which keeps a NaN.
    if (!adjoint && add_sparse_product<T>(entries, x.col(j), y.col(j))) continue;
    gemv(CblasColMajor, action, blas_size(stored.rows), blas_size(stored.cols), coefficient(one),
         stored.data, blas_size(stored.stride), x.col(j).data(), 1, coefficient(one),
         y.col(j).data(), 1);
  }
}

}  // namespace

MatrixOptions settled(MatrixOptions options, Size size, double norm_bound) {
  options.structure.norm_bound = std::min(options.structure.norm_bound, norm_bound);
  if (options.name.empty()) options.name = fmt::format("matrix({}, {})", size.rows, size.cols);
  return options;
}

template <class S>
double checked_norm_bound(DenseView<S> entries) {
  return norm_bound_of(entries.stored.matrix(), entries.transposed);
}

template <class S>
double checked_norm_bound(const Sparse<S>& entries) {
  return norm_bound_of(entries);
}

template <class S, class T>
void multiply_stored(DenseView<S> entries, bool adjoint, InBlock<T> x, OutBlock<T> y) {
  if (entries.stored.rows == 0 || entries.stored.cols == 0) {
    y.matrix().setZero();
  } else if constexpr (std::same_as<S, T>) {
    blas_product(entries, adjoint, x, y);
  } else {
    run_on_real_parts<T>(
        x, y, [&](InBlock<S> in, OutBlock<S> out) { blas_product(entries, adjoint, in, out); });
  }
}

template <class S, class T>
void multiply_stored(const Sparse<S>& entries, bool adjoint, InBlock<T> x, OutBlock<T> y) {
  for (Index j = 0; j < x.cols; ++j) {
    if (adjoint) {
      y.col(j).noalias() = entries.adjoint() * x.col(j);
    } else {
      y.col(j).noalias() = entries * x.col(j);
    }
  }
}

#define SPARSOP_INSTANTIATE_PRODUCT(S, T)                                           \
  template void multiply_stored<S, T>(DenseView<S>, bool, InBlock<T>, OutBlock<T>); \
  template void multiply_stored<S, T>(const Sparse<S>&, bool, InBlock<T>, OutBlock<T>);
#define SPARSOP_INSTANTIATE(S)                             \
  template double checked_norm_bound<S>(DenseView<S>);     \
  template double checked_norm_bound<S>(const Sparse<S>&); \
  SPARSOP_INSTANTIATE_PRODUCT(S, S)
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
SPARSOP_INSTANTIATE_PRODUCT(float, std::complex<float>)
SPARSOP_INSTANTIATE_PRODUCT(double, Complex)
#undef SPARSOP_INSTANTIATE_PRODUCT
#undef SPARSOP_INSTANTIATE

}  // namespace detail
}  // namespace sparsop
