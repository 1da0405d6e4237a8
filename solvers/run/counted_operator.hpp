#pragma once

#include <sparsop/operators/interface/work_vector.hpp>
#include <sparsop/solvers/run/budget.hpp>

namespace sparsop::detail {

/// The operator A as a method uses it: every product is counted, and charged to the budget.
class CountedOperator {
 public:
  /// With several measurement vectors, x and b hold them end to end, and each counts a product.
  CountedOperator(Operator A, Index vectors, RunLog& log, Budget& budget);

  const Operator& op() const { return A_; }
  const Structure& structure() const { return A_.structure(); }
  Index vectors() const { return vectors_; }
  const Space& domain() const { return domain_; }
  const Space& range() const { return range_; }

  /// y = A x and x = A'y, for all the measurement vectors or a single one. They throw RunEnded
  /// rather than pass the budget.
  void apply(const WorkVector& x, WorkVector& y);
  void apply_adjoint(const WorkVector& y, WorkVector& x);
  /// Sets r = b - A x, and returns its norm.
  double residual(const WorkVector& b, const WorkVector& x, WorkVector& r);
  /// Sets the second vector to A'A times the first, through the workspace Av.
  LinearMap normal_map(WorkVector& Av);
  /// The products with one vector, for a caller that has asked the budget itself.
  void apply_unchecked(const WorkVector& x, WorkVector& y);
  void apply_adjoint_unchecked(const WorkVector& y, WorkVector& x);
  /// From here on, a product that reads k of a dense matrix's n columns counts k / n.
  void count_partial_products();

  /// Returns a reduction over a product's result if it is finite, and else calls fail_on_overflow.
  double finite(double value);
  /// After NaN or overflow, refuses the operator. But if its products with vectors of ordinary size
  /// are finite, the iteration has diverged, and a run with a reserve ends with its best point.
  [[noreturn]] void fail_on_overflow();

  /// Refuses a user's operator whose adjoint is wrong, be it A or an analysis operator W, and drops
  /// A's claims of structure if the same products refute them. Where the budget does not allow the
  /// test, the run ends.
  void check_adjoints(bool on_complex_vectors, const std::optional<Operator>& W = std::nullopt);
  /// Drops A's claims of structure if they rule out this value of |A'y| / |y|.
  void check_claims(double adjoint_gain);

 private:
  /// How many measurement vectors x and y hold.
  Index vectors_in(const WorkVector& x, const WorkVector& y) const;

  Operator A_;
  Index vectors_;
  Space domain_;
  Space range_;
  RunLog& log_;
  Budget& budget_;
  bool counts_partial_products_ = false;
};

}  // namespace sparsop::detail
