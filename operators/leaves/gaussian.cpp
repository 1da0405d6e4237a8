#include <Eigen/QR>

#include <sparsop/operators/base/random.hpp>
#include <sparsop/operators/leaves/gaussian.hpp>

namespace sparsop {
namespace {

/// Q' from the thin QR factorisation of the transpose. A positive diagonal in R makes Q unique.
Matrix<double> with_orthonormal_rows(const Matrix<double>& entries) {
  const Eigen::HouseholderQR<Matrix<double>> qr(entries.transpose());
  Matrix<double> q = Matrix<double>::Zero(entries.cols(), entries.rows());
  for (Index j = 0; j < q.cols(); ++j) q(j, j) = qr.matrixQR()(j, j) < 0 ? -1 : 1;
  q.applyOnTheLeft(qr.householderQ());
  return q.transpose();
}

}  // namespace

DenseMatrix<double> gaussian(Index rows, Index cols, const GaussianOptions& options) {
  require(rows >= 1 && cols >= 1, "gaussian: the size must be at least 1 x 1, got {} x {}", rows,
          cols);
  const bool orthonormal = options.normalization == Normalization::orthonormal_rows;
  require(!orthonormal || rows <= cols, "gaussian: {} rows of length {} cannot be orthonormal",
          rows, cols);
  detail::checked_product("gaussian", rows, cols);

  Matrix<double> entries(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    entries.col(j) = Random(options.seed, j).normal_vector(rows);
    if (options.normalization == Normalization::unit_columns) entries.col(j).normalize();
  }
  MatrixOptions described{.name = fmt::format("gaussian({}, {})", rows, cols)};
  if (orthonormal) {
    entries = with_orthonormal_rows(entries);
    described.structure =
        rows == cols ? Structure::unitary() : Structure{.row_gram = 1, .norm_bound = 1};
  }
  return matrix(std::move(entries), std::move(described));
}

}  // namespace sparsop
