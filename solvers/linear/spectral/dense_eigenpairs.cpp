#include <lapacke.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/lapack_limits.hpp>
#include <sparsop/solvers/linear/spectral/dense_eigenpairs.hpp>

namespace sparsop::detail {
namespace {

void check_lapack(lapack_int fault) { require(fault == 0, "eigs: the dense eigenproblem failed"); }

/// Calls geevx, which unlike geev can leave the matrix unbalanced. Balancing the rounding noise in
/// a projected matrix spoils the residuals.
template <class S, class... Values>
void solve_general(auto geevx, Matrix<S>& entries, Matrix<S>& vectors, Values*... values) {
  const auto n = static_cast<lapack_int>(entries.rows());
  lapack_int low = 0;
  lapack_int high = 0;
  double norm = 0;
  Vector<double> unused(n);
  check_lapack(geevx(LAPACK_COL_MAJOR, 'N', 'N', 'V', 'N', n, entries.data(), n, values..., nullptr,
                     1, vectors.data(), n, &low, &high, unused.data(), &norm, unused.data(),
                     unused.data()));
}

}  // namespace

Eigenpairs all_eigenpairs(Matrix<double> entries, bool is_hermitian) {
  const auto n = static_cast<lapack_int>(entries.rows());
  Vector<double> real(n);
  if (is_hermitian) {
    require_eigenvectors_fit_lapack(n);
    check_lapack(LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', n, entries.data(), n, real.data()));
    return {real.cast<Complex>(), entries.cast<Complex>()};
  }
  Vector<double> imaginary(n);
  Matrix<double> parts(n, n);
  solve_general(LAPACKE_dgeevx, entries, parts, real.data(), imaginary.data());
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
    require_eigenvectors_fit_lapack(n);
    Vector<double> values(n);
    check_lapack(LAPACKE_zheevd(LAPACK_COL_MAJOR, 'V', 'L', n, entries.data(), n, values.data()));
    return {values.cast<Complex>(), std::move(entries)};
  }
  Eigenpairs pairs{Vector<Complex>(n), Matrix<Complex>(n, n)};
  solve_general(LAPACKE_zgeevx, entries, pairs.vectors, pairs.values.data());
  return pairs;
}

}  // namespace sparsop::detail
