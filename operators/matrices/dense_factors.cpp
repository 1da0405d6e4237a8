// Through LAPACK, whose solves allocate nothing and leave the factors untouched.
#include <algorithm>
#include <lapacke.h>
#include <limits>
#include <vector>

#include <sparsop/base/lapack_limits.hpp>
#include <sparsop/operators/matrices/factors.hpp>

namespace sparsop::detail {
namespace {

constexpr int by_columns = LAPACK_COL_MAJOR;

/// LAPACK's routine for S.
template <Scalar S>
constexpr auto routine_for(auto real, auto complex) {
  if constexpr (RealScalar<S>) {
    return real;
  } else {
    return complex;
  }
}

lapack_int lapack_size(Index size) {
  require(size <= std::numeric_limits<lapack_int>::max(), "{} is too large a size for LAPACK",
          size);
  return static_cast<lapack_int>(size);
}

char operation(bool adjoint) { return adjoint ? 'C' : 'N'; }

/// Factors that take the place of a square matrix.
template <Scalar S>
struct SquareFactors : Factors<S> {
  explicit SquareFactors(Matrix<S> given)
      : entries(std::move(given)), n(lapack_size(entries.rows())), pivots(n) {}

  void solve(bool adjoint, InBlock<S> b, OutBlock<S> x) const final {
    copy_block<S>(b, x);
    solve_in_place(adjoint, lapack_size(x.cols), x.data, lapack_size(x.stride));
  }
  virtual void solve_in_place(bool adjoint, lapack_int count, S* x, lapack_int stride) const = 0;

  Matrix<S> entries;
  lapack_int n;
  std::vector<lapack_int> pivots;
};

template <Scalar S>
struct DenseLu final : SquareFactors<S> {
  using SquareFactors<S>::SquareFactors, SquareFactors<S>::entries, SquareFactors<S>::n,
      SquareFactors<S>::pivots;

  lapack_int factor() {
    return routine_for<S>(LAPACKE_dgetrf, LAPACKE_zgetrf)(by_columns, n, n, entries.data(), n,
                                                          pivots.data());
  }
  void solve_in_place(bool adjoint, lapack_int count, S* x, lapack_int stride) const override {
    routine_for<S>(LAPACKE_dgetrs_work, LAPACKE_zgetrs_work)(
        by_columns, operation(adjoint), n, count, entries.data(), n, pivots.data(), x, stride);
  }
};

template <Scalar S>
struct DenseCholesky final : SquareFactors<S> {
  using SquareFactors<S>::SquareFactors, SquareFactors<S>::entries, SquareFactors<S>::n;

  lapack_int factor() {
    return routine_for<S>(LAPACKE_dpotrf, LAPACKE_zpotrf)(by_columns, 'L', n, entries.data(), n);
  }
  void solve_in_place(bool /*adjoint*/, lapack_int count, S* x, lapack_int stride) const override {
    routine_for<S>(LAPACKE_dpotrs_work, LAPACKE_zpotrs_work)(by_columns, 'L', n, count,
                                                             entries.data(), n, x, stride);
  }
};

/// With Bunch and Kaufman's 2 x 2 pivots, which [0 1; 1 0] needs.
struct DenseLdl final : SquareFactors<double> {
  using SquareFactors::SquareFactors;

  lapack_int factor() {
    return LAPACKE_dsytrf(by_columns, 'L', n, entries.data(), n, pivots.data());
  }
  void solve_in_place(bool /*adjoint*/, lapack_int count, double* x,
                      lapack_int stride) const override {
    LAPACKE_dsytrs_work(by_columns, 'L', n, count, entries.data(), n, pivots.data(), x, stride);
  }
};

/// T = Q R, where T is the taller of M and M'. Q is formed, because LAPACK writes to the
/// reflectors while it applies them.
template <Scalar S>
struct DenseQr final : Factors<S> {
  explicit DenseQr(const Matrix<S>& entries)
      : is_transposed(entries.rows() < entries.cols()),
        Q(is_transposed ? Matrix<S>(entries.adjoint()) : entries) {}

  lapack_int factor() {
    const lapack_int m = lapack_size(Q.rows());
    const lapack_int n = lapack_size(Q.cols());
    std::vector<S> scales(n);
    const lapack_int fault = routine_for<S>(LAPACKE_dgeqrf, LAPACKE_zgeqrf)(
        by_columns, m, n, Q.data(), m, scales.data());
    R = Q.topRows(n);
    if (fault != 0) return fault;
    return routine_for<S>(LAPACKE_dorgqr, LAPACKE_zungqr)(by_columns, m, n, n, Q.data(), m,
                                                          scales.data());
  }

  /// pinv(T) = inv(R) Q'
  void solve(bool adjoint, InBlock<S> b, OutBlock<S> x) const override {
    if (adjoint == is_transposed) {
      multiply_stored(Q, true, b, x);
      divide_by_triangle(false, x);
      return;
    }
    const Scratch<S> middle(b.rows, b.cols);
    copy_block<S>(b, middle.block());
    divide_by_triangle(true, middle.block());
    multiply_stored<S, S>(Q, false, middle.block(), x);
  }

  void divide_by_triangle(bool adjoint, OutBlock<S> x) const {
    const lapack_int n = lapack_size(R.rows());
    routine_for<S>(LAPACKE_dtrtrs_work, LAPACKE_ztrtrs_work)(by_columns, 'U', operation(adjoint),
                                                             'N', n, lapack_size(x.cols), R.data(),
                                                             n, x.data, lapack_size(x.stride));
  }

  bool is_transposed;
  Matrix<S> Q;
  Matrix<S> R;
};

template <class Kind, Scalar S>
std::shared_ptr<Kind> factored_as(const Matrix<S>& entries) {
  auto factors = std::make_shared<Kind>(entries);
  return factors->factor() == 0 ? factors : nullptr;
}

}  // namespace

template <Scalar S>
FactorsPointer<S> lu_factors(const Matrix<S>& entries) {
  return factored_as<DenseLu<S>>(entries);
}

template <Scalar S>
FactorsPointer<S> cholesky_factors(const Matrix<S>& entries) {
  return factored_as<DenseCholesky<S>>(entries);
}

FactorsPointer<double> ldl_factors(const Matrix<double>& entries) {
  return factored_as<DenseLdl>(entries);
}

template <Scalar S>
FactorsPointer<S> qr_factors(const Matrix<S>& entries) {
  const auto factors = factored_as<DenseQr<S>>(entries);
  return factors && (factors->R.diagonal().array() != S(0)).all() ? factors : nullptr;
}

template <Scalar S>
PseudoInverse svd_pseudo_inverse(Matrix<S> entries) {
  require_svd_fits_lapack(entries.rows(), entries.cols(), ComplexScalar<S>, true);
  const lapack_int m = lapack_size(entries.rows());
  const lapack_int n = lapack_size(entries.cols());
  const lapack_int k = std::min(m, n);
  Vector<double> values(k);
  Matrix<S> U(m, k);
  Matrix<S> V_adjoint(k, n);
  const lapack_int fault = routine_for<S>(LAPACKE_dgesdd, LAPACKE_zgesdd)(
      by_columns, 'S', m, n, entries.data(), m, values.data(), U.data(), m, V_adjoint.data(), k);
  require(fault == 0, "pinv: the singular value decomposition failed");
  // As in MATLAB, values this far below the largest are rounding error.
  const double noise = std::max(m, n) * std::numeric_limits<double>::epsilon() * values[0];
  const Index rank = (values.array() > noise).count();
  // Not /=, which divides by a complex number, and so squares it.
  for (Index j = 0; j < rank; ++j) U.col(j) = U.col(j) / values[j];
  const Operator left = matrix(Matrix<S>(U.leftCols(rank)));
  const Operator right = matrix(Matrix<S>(V_adjoint.topRows(rank)));
  const Operator product = product_of_two(left, right);
  return {scaled_adjoint(product.name() + "'", product, 1), rank == m, rank == n};
}

Matrix<double> with_orthonormal_rows(const Matrix<double>& entries) {
  const auto factors = factored_as<DenseQr<double>>(Matrix<double>(entries.transpose()));
  require(factors != nullptr, "the QR factorisation failed");
  for (Index j = 0; j < factors->Q.cols(); ++j) {
    if (factors->R(j, j) < 0) factors->Q.col(j) *= -1;
  }
  return factors->Q.transpose();
}

#define SPARSOP_INSTANTIATE(S)                                      \
  template FactorsPointer<S> lu_factors<S>(const Matrix<S>&);       \
  template FactorsPointer<S> cholesky_factors<S>(const Matrix<S>&); \
  template FactorsPointer<S> qr_factors<S>(const Matrix<S>&);       \
  template PseudoInverse svd_pseudo_inverse<S>(Matrix<S>);
SPARSOP_INSTANTIATE(double)
SPARSOP_INSTANTIATE(Complex)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
