#include <Spectra/LinAlg/BKLDLT.h>
#include <limits>

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <Eigen/QR>

#include <sparsop/operators/matrices/factors.hpp>

namespace sparsop::detail {
namespace {

/// One of Eigen's decompositions. Solving through a plain matrix instantiates the fewest kernels.
template <class Decomposition, bool IsHermitian = false, class S = typename Decomposition::Scalar>
struct DenseFactors final : Factors<S> {
  void solve(bool adjoint, InBlock<S> b, OutBlock<S> x) const override {
    const Matrix<S> right = b.matrix();
    Matrix<S> solution;
    if constexpr (!IsHermitian) {
      if (adjoint) solution = decomposition.adjoint().solve(right);
    }
    if (IsHermitian || !adjoint) solution = decomposition.solve(right);
    x.matrix() = solution;
  }

  Decomposition decomposition;
};

/// Bunch and Kaufman's pivoting. Eigen's LDLT has no 2 x 2 pivots, and fails on [0 1; 1 0].
struct IndefiniteFactors final : Factors<double> {
  void solve(bool /*adjoint*/, InBlock<double> b, OutBlock<double> x) const override {
    copy_block<double>(b, x);
    for (Index j = 0; j < x.cols; ++j) decomposition.solve_inplace(x.col(j));
  }

  Spectra::BKLDLT<double> decomposition;
};

}  // namespace

template <Scalar S>
FactorsPointer<S> lu_factors(const Matrix<S>& entries) {
  auto factors = std::make_shared<DenseFactors<Eigen::PartialPivLU<Matrix<S>>>>();
  factors->decomposition.compute(entries);
  return factors;
}

template <Scalar S>
FactorsPointer<S> cholesky_factors(const Matrix<S>& entries) {
  auto factors = std::make_shared<DenseFactors<Eigen::LLT<Matrix<S>>, true>>();
  factors->decomposition.compute(entries);
  return factors->decomposition.info() == Eigen::Success ? factors : nullptr;
}

FactorsPointer<double> ldl_factors(const Matrix<double>& entries) {
  if (entries.size() == 1) return lu_factors(entries);
  auto factors = std::make_shared<IndefiniteFactors>();
  factors->decomposition.compute(entries);
  return factors->decomposition.info() == Spectra::CompInfo::Successful ? factors : nullptr;
}

template <Scalar S>
LeastSquaresFactors<S> qr_factors(const Matrix<S>& entries) {
  auto factors =
      std::make_shared<DenseFactors<Eigen::CompleteOrthogonalDecomposition<Matrix<S>>>>();
  // Pivots this far below the largest are rounding error.
  const auto longest = static_cast<double>(std::max(entries.rows(), entries.cols()));
  factors->decomposition.setThreshold(4 * longest * std::numeric_limits<double>::epsilon());
  factors->decomposition.compute(entries);
  return {factors, factors->decomposition.rank()};
}

Matrix<double> with_orthonormal_rows(const Matrix<double>& entries) {
  const Eigen::HouseholderQR<Matrix<double>> qr(entries.transpose());
  Matrix<double> q = Matrix<double>::Zero(entries.cols(), entries.rows());
  for (Index j = 0; j < q.cols(); ++j) q(j, j) = qr.matrixQR()(j, j) < 0 ? -1 : 1;
  q.applyOnTheLeft(qr.householderQ());
  return q.transpose();
}

#define SPARSOP_INSTANTIATE(S)                                      \
  template FactorsPointer<S> lu_factors<S>(const Matrix<S>&);       \
  template FactorsPointer<S> cholesky_factors<S>(const Matrix<S>&); \
  template LeastSquaresFactors<S> qr_factors<S>(const Matrix<S>&);
SPARSOP_INSTANTIATE(double)
SPARSOP_INSTANTIATE(Complex)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
