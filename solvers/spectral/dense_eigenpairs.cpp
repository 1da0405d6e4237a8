#include <lapacke.h>

#include <sparsop/operators/base/error.hpp>
#include <sparsop/solvers/spectral/dense_eigenpairs.hpp>

namespace sparsop::detail {
namespace {

void check_lapack(lapack_int fault) { require(fault == 0, "eigs: the dense eigenproblem failed"); }

}  // namespace

Eigenpairs all_eigenpairs(Matrix<double> entries, bool is_hermitian) {
  const auto n = static_cast<lapack_int>(entries.rows());
  Vector<double> real(n);
  if (is_hermitian) {
    check_lapack(LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', n, entries.data(), n, real.data()));
    return {real.cast<Complex>(), entries.cast<Complex>()};
  }
  Vector<double> imaginary(n);
  Matrix<double> parts(n, n);
  check_lapack(LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'V', n, entries.data(), n, real.data(),
                             imaginary.data(), nullptr, 1, parts.data(), n));
  Eigenpairs pairs{real.cast<Complex>(), parts.cast<Complex>()};
  pairs.values.imag() = imaginary;
  // Two neighbouring columns hold the real and imaginary parts of a conjugate pair's first vector.
  for (Index j = 0; j < n; ++j) {
    if (imaginary[j] > 0) pairs.vectors.col(j).imag() = parts.col(j + 1);
    if (imaginary[j] < 0) pairs.vectors.col(j) = pairs.vectors.col(j - 1).conjugate();
  }
  return pairs;
}

Eigenpairs all_eigenpairs(Matrix<Complex> entries, bool is_hermitian) {
  const auto n = static_cast<lapack_int>(entries.rows());
  if (is_hermitian) {
    Vector<double> values(n);
    check_lapack(LAPACKE_zheevd(LAPACK_COL_MAJOR, 'V', 'L', n, entries.data(), n, values.data()));
    return {values.cast<Complex>(), std::move(entries)};
  }
  Eigenpairs pairs{Vector<Complex>(n), Matrix<Complex>(n, n)};
  check_lapack(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'V', n, entries.data(), n, pairs.values.data(),
                             nullptr, 1, pairs.vectors.data(), n));
  return pairs;
}

}  // namespace sparsop::detail
