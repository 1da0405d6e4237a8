#include <cmath>
#include <numbers>

#include <Eigen/SVD>

#include "support/checks.hpp"

namespace sparsop::test {
namespace {

/// 2 pi k / period, reduced first so that it keeps its digits.
double angle(Index k, Index period) {
  return 2 * std::numbers::pi * static_cast<double>(k % period) / static_cast<double>(period);
}

/// Of the matrix padded with zeros to a square.
Eigen::JacobiSVD<Dense, Eigen::NoQRPreconditioner> squared_up_svd(const Dense& a) {
  const Index n = std::max(a.rows(), a.cols());
  Dense square = Dense::Zero(n, n);
  square.topLeftCorner(a.rows(), a.cols()) = a;
  return Eigen::JacobiSVD<Dense, Eigen::NoQRPreconditioner>(
      square, Eigen::ComputeFullU | Eigen::ComputeFullV);
}

}  // namespace

Dense tabulate(Index rows, Index cols, const std::function<Complex(Index, Index)>& entry) {
  Dense a(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) a(i, j) = entry(i, j);
  }
  return a;
}

Dense times(const Dense& a, const Dense& b) { return a.lazyProduct(b); }

Dense identity(Index rows, Index cols) { return Dense::Identity(rows, cols); }

Dense side_by_side(const Dense& a, const Dense& b) {
  return tabulate(a.rows(), a.cols() + b.cols(),
                  [&](Index i, Index j) { return j < a.cols() ? a(i, j) : b(i, j - a.cols()); });
}

Dense stacked(const Dense& a, const Dense& b) {
  return side_by_side(a.transpose(), b.transpose()).transpose();
}

Dense down_diagonal(const Dense& a, const Dense& b) {
  return stacked(side_by_side(a, Dense::Zero(a.rows(), b.cols())),
                 side_by_side(Dense::Zero(b.rows(), a.cols()), b));
}

Dense kronecker(const Dense& a, const Dense& b) {
  return tabulate(a.rows() * b.rows(), a.cols() * b.cols(), [&](Index i, Index j) {
    return a(i / b.rows(), j / b.cols()) * b(i % b.rows(), j % b.cols());
  });
}

Dense selection(Index n, const std::vector<Index>& kept) {
  return tabulate(std::ssize(kept), n, [&](Index i, Index j) { return kept[i] == j ? 1 : 0; });
}

double dct_entry(Index n, Index k, Index j) {
  return std::sqrt((k == 0 ? 1 : 2) / static_cast<double>(n)) *
         std::cos(angle(k * ((2 * j) + 1), 4 * n));
}

Complex dft_entry(Index n, Index k, Index j) {
  return std::polar(1 / std::sqrt(static_cast<double>(n)), -angle(k * j, n));
}

Dense dct_matrix(Index n) {
  return tabulate(n, n, [&](Index k, Index j) { return dct_entry(n, k, j); });
}

Dense dft_matrix(Index n, bool centered) {
  return tabulate(n, n,
                  [&](Index k, Index j) { return dft_entry(n, centered ? k - (n / 2) : k, j); });
}

Dense heaviside_matrix(Index n, bool normalized) {
  return tabulate(n, n, [&](Index i, Index j) {
    const double entry = normalized ? 1 / std::sqrt(static_cast<double>(n - j)) : 1;
    return i >= j ? entry : 0;
  });
}

double spectral_norm(const Dense& a) {
  if (a.size() == 0) return 0;
  // The Gram matrix is square, so it needs no QR step, which is slow to compile.
  const Index n = std::min(a.rows(), a.cols());
  const Dense gram = a.rows() == n ? times(a, a.adjoint()) : times(a.adjoint(), a);
  return std::sqrt(Eigen::JacobiSVD<Dense, Eigen::NoQRPreconditioner>(gram).singularValues()[0]);
}

Vector<double> singular_values(const Dense& a) {
  return squared_up_svd(a).singularValues().head(std::min(a.rows(), a.cols()));
}

Dense pseudo_inverse_matrix(const Dense& a, double negligible) {
  if (a.size() == 0) return a.adjoint();
  const auto svd = squared_up_svd(a);
  const Dense reciprocals = tabulate(svd.rows(), svd.rows(), [&](Index i, Index j) {
    return i == j && svd.singularValues()[i] > negligible ? 1 / svd.singularValues()[i] : 0;
  });
  return times(times(svd.matrixV(), reciprocals), svd.matrixU().adjoint())
      .topLeftCorner(a.cols(), a.rows());
}

}  // namespace sparsop::test
