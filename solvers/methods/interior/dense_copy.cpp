#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/methods/interior/dense_copy.hpp>

namespace sparsop::detail {

DenseCopy::DenseCopy(Search& search)
    : blocks(search.gauge.blocks()), norm_b_(search.best.norm_b()) {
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
  rotate_rows([&] { search.run.budget.checkpoint(); });
}

void DenseCopy::copy_rows(Search& search) {
  WorkVector unit = search.b.in_double();
  WorkVector row = unit.zeros_in(search.A.domain());
  b = reals_of(unit) / norm_b_;
  unit.set_zero();
  matrix.resize(b.size(), std::ssize(places_));
  for (Index i = 0; i < matrix.rows(); ++i) {
    reals_of(unit)[i] = 1;
    search.A.apply_adjoint(unit, row);
    reals_of(unit)[i] = 0;
    search.A.finite(row.norm());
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

void DenseCopy::rotate_rows(const Checkpoint& checkpoint) {
  const Index rows = matrix.rows();
  const Index cols = matrix.cols();
  basis_ = range_basis(matrix, 1e-14, checkpoint);
  const Index rank = basis_.cols();

  Vector<double> inside = Vector<double>::Zero(rank);
  orthogonalize<double>(block_of(basis_), writable_block(b), writable_block(inside));
  outside_ = b.norm();
  const Index kept = rank + (outside_ > 1e-14 ? 1 : 0);
  Matrix<double> rotated = Matrix<double>::Zero(kept, cols);
  multiply_transposed(basis_, matrix, {rotated.data(), rank, cols, kept}, checkpoint);
  matrix = std::move(rotated);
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
