#include <algorithm>
#include <lapacke.h>
#include <numeric>
#include <vector>

#include <cblas.h>

#include <sparsop/base/array.hpp>
#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/linear/dense/panels.hpp>

// One panel of dgeqp3. LAPACKE does not declare LAPACK's auxiliary routines.
extern "C" void dlaqps_(  // NOLINT(readability-identifier-naming)
    const lapack_int* rows, const lapack_int* cols, const lapack_int* done, const lapack_int* width,
    lapack_int* factored, double* a, const lapack_int* stride, lapack_int* pivots,
    double* reflectors, double* norms, double* exact_norms, double* work, double* update,
    const lapack_int* update_stride);

namespace sparsop::detail {
namespace {

/// Wide enough for the full speed of BLAS, and about a tenth of a second at 4,096 x 4,096.
constexpr lapack_int panel_width = 128;

lapack_int rows_of(const Matrix<double>& matrix) { return static_cast<lapack_int>(matrix.rows()); }
lapack_int cols_of(const Matrix<double>& matrix) { return static_cast<lapack_int>(matrix.cols()); }

}  // namespace

void add_gram(const Matrix<double>& root, Matrix<double>& sum, const Checkpoint& checkpoint) {
  for (lapack_int first = 0; first < cols_of(root); first += 2 * panel_width) {
    checkpoint();
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, rows_of(root),
                std::min(2 * panel_width, cols_of(root) - first), 1, root.col(first).data(),
                rows_of(root), 1, sum.data(), rows_of(sum));
  }
}

bool factor_cholesky(Matrix<double>& matrix, const Checkpoint& checkpoint) {
  const lapack_int n = rows_of(matrix);
  for (lapack_int first = 0; first < n; first += 2 * panel_width) {
    checkpoint();
    const lapack_int width = std::min(2 * panel_width, n - first);
    const lapack_int rest = n - first - width;
    double* corner = &matrix(first, first);
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', width, corner, n) != 0) return false;
    if (rest == 0) break;
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, rest, width, 1,
                corner, n, corner + width, n);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, rest, width, -1, corner + width, n, 1,
                &matrix(first + width, first + width), n);
  }
  return true;
}

Matrix<double> range_basis(Matrix<double> matrix, double negligible, const Checkpoint& checkpoint) {
  // Each column of this factorisation reads all of the rest, so its panels are narrow.
  constexpr lapack_int pivoting_width = 32;
  const lapack_int rows = rows_of(matrix);
  const lapack_int cols = cols_of(matrix);
  const lapack_int most = std::min(rows, cols);
  std::vector<lapack_int> pivots(cols);
  std::iota(pivots.begin(), pivots.end(), 1);
  Vector<double> norms = matrix.colwise().norm();
  Vector<double> exact_norms = norms;
  Vector<double> reflectors(most);
  Vector<double> work(pivoting_width);
  Matrix<double> update(cols, pivoting_width);
  lapack_int rank = 0;
  for (lapack_int done = 0; done < most && rank == done;) {
    checkpoint();
    const lapack_int rest = cols - done;
    const lapack_int width = std::min(pivoting_width, most - done);
    lapack_int factored = 0;
    dlaqps_(&rows, &rest, &done, &width, &factored, matrix.col(done).data(), &rows, &pivots[done],
            &reflectors[done], &norms[done], &exact_norms[done], work.data(), update.data(), &rest);
    done += factored;
    while (rank < done && std::abs(matrix(rank, rank)) > negligible) ++rank;
  }

  // From the last panel to the first, each one's reflectors change only the trailing corner.
  Matrix<double> basis = Matrix<double>::Identity(rows, rank);
  for (lapack_int end = rank; end > 0; end -= panel_width) {
    checkpoint();
    const lapack_int first = std::max(end - panel_width, 0);
    require(LAPACKE_dormqr(LAPACK_COL_MAJOR, 'L', 'N', rows - first, rank - first, end - first,
                           &matrix(first, first), rows, &reflectors[first], &basis(first, first),
                           rows) == 0,
            "a QR factorisation failed");
  }
  return basis;
}

void multiply_transposed(const Matrix<double>& a, const Matrix<double>& b, OutBlock<double> c,
                         const Checkpoint& checkpoint) {
  for (Index first = 0; first < b.cols(); first += panel_width) {
    checkpoint();
    const Index width = std::min<Index>(panel_width, b.cols() - first);
    dense_product<double>(1, block_of(a), Use::adjoint, block_of(b).middle_cols(first, width),
                          Use::plain, 0, c.middle_cols(first, width));
  }
}

}  // namespace sparsop::detail
