#pragma once

#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/linear/dense/panels.hpp>

namespace sparsop::detail {

/// The problem as a real matrix. Its columns are gathered by block, and scaled so that each block's
/// have the length 1 together. b has the length 1, and the largest weight is 1. The rows are
/// rotated by a pivoted QR factorisation, which sorts them by size and drops those that are only
/// rounding.
class DenseCopy {
 public:
  /// It takes a product for each real row.
  explicit DenseCopy(Search& search);

  Matrix<double> matrix;
  /// Where b lies partly outside the range, the last row of the matrix is zero.
  Vector<double> b;
  /// With their weights for the scaled columns.
  std::vector<GaugeBlock> blocks;

  /// k(x) over its value here.
  double gauge_unit() const { return gauge_unit_; }
  /// The length of the part of b outside the range.
  double outside() const { return outside_; }
  /// Back to the vectors of the problem, in double precision.
  void restore_primal(const Vector<double>& entries, WorkVector& x) const;
  void restore_dual(const Vector<double>& entries, WorkVector& y) const;

 private:
  void copy_rows(Search& search);
  void scale_columns();
  void rotate_rows(const Checkpoint& checkpoint);

  double norm_b_;
  double gauge_unit_ = 0;
  double outside_ = 0;
  /// For each column: its place among the reals of x, and the factor that it was scaled by.
  std::vector<Index> places_;
  Vector<double> factors_;
  /// The new rows, as orthonormal columns.
  Matrix<double> basis_;
};

}  // namespace sparsop::detail
