#pragma once

#include <sparsop/solvers/engine/work_problem.hpp>

namespace sparsop::detail {

/// Rough estimates of the work of the phases, in doubles read. Work is counted, never timed, so
/// that a run repeats exactly. A wrong estimate only moves the moment at which a phase joins in.
class CostModel {
 public:
  explicit CostModel(const WorkProblem& problem);

  /// A product with A or A', for all the measurement vectors.
  double product() const { return product_; }
  /// Whether a product with a sparse x reads only the columns that it needs.
  bool has_cheap_columns() const { return has_cheap_columns_; }

  /// Homotopy's whole path, judged by the nonzeros of the best x so far.
  double homotopy(Index nonzeros) const;
  bool can_hold_homotopy(Index nonzeros) const {
    return rows_ * homotopy_length(nonzeros) <= most_dense_entries;
  }

  /// The interior-point method's whole run.
  double interior_point() const;
  bool can_copy_matrix() const { return rows_ * cols_ <= most_dense_entries; }
  /// What it needs of the budgets: products, and time for a factorisation on a slow machine.
  double interior_point_products() const;
  double factoring_seconds() const;

 private:
  /// 128 MB of doubles. A user who gave an operator does not expect a much larger matrix of it.
  static constexpr double most_dense_entries = 1 << 24;

  double homotopy_length(Index nonzeros) const;
  double factoring() const { return rows_ * cols_ * std::min(rows_, cols_); }

  /// The size of A as a real matrix, for all the measurement vectors.
  double cols_;
  double rows_;
  double vectors_;
  bool has_cheap_columns_;
  double product_;
};

}  // namespace sparsop::detail
