#include <lapacke.h>
#include <numeric>

#include <sparsop/solvers/dense/blas.hpp>
#include <sparsop/solvers/interior/dense_copy.hpp>

namespace sparsop::detail {
namespace {

/// The entries of a vector in double precision, with the two parts of a complex one side by side.
Out<double> reals_of(WorkVector& v) {
  if (!v.is_complex()) return as_output(v.as<double>());
  return {real_data(v.as<Complex>().data()), 2 * v.size()};
}

}  // namespace

DenseCopy::DenseCopy(Search& search)
    : blocks(blocks_of(search.gauge.source(), search.run.domain().size())),
      norm_b_(search.best.norm_b()) {
  const Index parts = search.b.is_complex() ? 2 : 1;
  for (GaugeBlock& block : blocks) {
    std::vector<Index> reals;
    for (const Index entry : block.entries) {
      for (Index part = 0; part < parts; ++part) reals.push_back((parts * entry) + part);
    }
    places_.insert(places_.end(), reals.begin(), reals.end());
    block.entries = std::move(reals);
  }
  copy_rows(search);
  scale_columns();
  turn_rows();
}

void DenseCopy::copy_rows(Search& search) {
  WorkVector unit = search.b.in_double();
  WorkVector row = unit.zeros_in(search.run.domain());
  b = reals_of(unit) / norm_b_;
  unit.set_zero();
  matrix.resize(b.size(), std::ssize(places_));
  for (Index i = 0; i < matrix.rows(); ++i) {
    reals_of(unit)[i] = 1;
    search.run.apply_adjoint(unit, row);
    reals_of(unit)[i] = 0;
    search.run.finite(row.norm());
    const Out<double> entries = reals_of(row);
    for (Index j = 0; j < matrix.cols(); ++j) matrix(i, j) = entries[places_[j]];
  }
}

void DenseCopy::scale_columns() {
  // A column below this is rounding error, which scaling would make look real.
  const double shortest = 1e-13 * matrix.colwise().norm().maxCoeff();
  factors_.resize(matrix.cols());
  Index first = 0;
  for (GaugeBlock& block : blocks) {
    auto columns = matrix.middleCols(first, std::ssize(block.entries));
    const double length = columns.norm();
    const double factor = length > shortest ? 1 / length : 1e-13 / shortest;
    columns *= block.sign < 0 ? -factor : factor;
    factors_.segment(first, columns.cols()).setConstant(block.sign < 0 ? -factor : factor);
    block.weight *= factor * norm_b_;
    gauge_unit_ = std::max(gauge_unit_, block.weight);
    first += columns.cols();
  }
  for (GaugeBlock& block : blocks) block.weight /= gauge_unit_;
}

void DenseCopy::turn_rows() {
  const auto rows = static_cast<lapack_int>(matrix.rows());
  const auto cols = static_cast<lapack_int>(matrix.cols());
  Matrix<double> factored = matrix;
  std::vector<lapack_int> pivots(cols);
  std::vector<double> reflectors(std::min(rows, cols));
  require(LAPACKE_dgeqp3(LAPACK_COL_MAJOR, rows, cols, factored.data(), rows, pivots.data(),
                         reflectors.data()) == 0,
          "a QR factorisation failed");
  lapack_int rank = 0;
  while (rank < std::min(rows, cols) && std::abs(factored(rank, rank)) > 1e-14) ++rank;
  require(LAPACKE_dorgqr(LAPACK_COL_MAJOR, rows, rank, rank, factored.data(), rows,
                         reflectors.data()) == 0,
          "a QR factorisation failed");
  basis_ = factored.leftCols(rank);

  Vector<double> inside = Vector<double>::Zero(rank);
  orthogonalize<double>(block_of(basis_), writable_block(b), writable_block(inside));
  outside_ = b.norm();
  const Index kept = rank + (outside_ > 1e-14 ? 1 : 0);
  factored.setZero(kept, cols);
  dense_product<double>(1, block_of(basis_), Use::adjoint, block_of(matrix), Use::plain, 0,
                        {factored.data(), rank, cols, kept});
  matrix = std::move(factored);
  if (kept > rank) {
    basis_.conservativeResize(rows, kept);
    basis_.col(rank) = b / outside_;
    inside.conservativeResize(kept);
    inside[rank] = outside_;
  }
  b = std::move(inside);
}

void DenseCopy::restore_primal(const Vector<double>& entries, WorkVector& x) const {
  Out<double> reals = reals_of(x);
  for (Index j = 0; j < entries.size(); ++j) reals[places_[j]] = norm_b_ * factors_[j] * entries[j];
}

void DenseCopy::restore_dual(const Vector<double>& entries, WorkVector& y) const {
  const Index rows = basis_.rows();
  dense_product<double>(norm_b_, block_of(basis_), Use::plain, block_of(entries), Use::plain, 0,
                        {reals_of(y).data(), rows, 1, rows});
}

}  // namespace sparsop::detail
