#include <sparsop/solvers/automatic/cost_model.hpp>

namespace sparsop::detail {

CostModel::CostModel(const WorkProblem& problem)
    : cols_(problem.unknowns() * (problem.b.is_complex() ? 2 : 1)),
      rows_(cols_ * problem.aspect_ratio()),
      vectors_(static_cast<double>(problem.A.vectors())) {
  // Beside its entries, a dense matrix passes over the two vectors about twice. Anything else is
  // taken for a fast transform, whose passes number about log2 n.
  constexpr double matrix_passes = 2;
  constexpr double transform_passes = 20;
  // The calls and checks around a product, which are most of a tiny one.
  constexpr double fixed_cost = 1000;
  const Capabilities capabilities = Access::signature(problem.A.op()).capabilities;
  has_cheap_columns_ = capabilities.skips_zeros;
  const double stored = capabilities.stored_entries * vectors_ * cols_ / problem.unknowns();
  const double passes = has_cheap_columns_ ? matrix_passes : transform_passes;
  product_ = stored + (passes * (rows_ + cols_)) + fixed_cost;
}

// Homotopy takes a step, and holds a column, for each nonzero of the solution. There are at most m.
double CostModel::homotopy_length(Index nonzeros) const {
  // On the problems that need homotopy, the solution is much sparser than the points of splitting.
  // A larger factor starts homotopy sooner, also on the problems that do not need it.
  constexpr double sparser_by = 4;
  return std::min(static_cast<double>(nonzeros), rows_) / sparser_by;
}

double CostModel::homotopy(Index nonzeros) const {
  // A step is charged 20 passes over the columns held, which on average are half of the final ones.
  constexpr double passes = 10;
  const double steps = homotopy_length(nonzeros);
  return steps * (product_ + (passes * rows_ * steps));
}

double CostModel::interior_point() const {
  // The copy of A is wasted if splitting is about to finish, so it must be a small part of the run.
  constexpr double copies = 4;
  // Some tens of factorisations, in which BLAS does about eight operations in the time of one read.
  constexpr double factorings = 4;
  // The arithmetic on cones in all those iterations, which outweighs the rest where A is small.
  constexpr double passes = 3e4;
  const double copying = rows_ * product_;
  return (copies * copying) + (factorings * factoring()) + (passes * (rows_ + cols_));
}

double CostModel::interior_point_products() const {
  // After one product for each row to copy A, two for each of about 30 iterations.
  constexpr double iterating = 60;
  return (rows_ + iterating) * vectors_;
}

double CostModel::factoring_seconds() const {
  // Operations in a second. It is far below what BLAS does, lest a time limit be overrun.
  constexpr double slowest_rate = 2e8;
  return factoring() / slowest_rate;
}

}  // namespace sparsop::detail
