// All that a sparse solver is given. Its own file holds the algorithm and nothing else.
#pragma once

#include <optional>
#include <string>

#include <sparsop/solvers/engine/incumbent.hpp>
#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop::detail {

/// The measurement vectors, end to end.
struct Data {
  WorkVector b;
  Index vectors = 1;
  /// An outer run has tested the adjoint.
  bool is_vetted = false;

  template <Scalar T>
  static Data from(const Operator& A, const Matrix<T>& columns) {
    return {{Vector<T>(In<T>(columns.data(), columns.size())),
             Space(columns.size(), A.range().reducer())},
            columns.cols()};
  }
};

/// A point with its residual r = b - Ax and the negative gradient A'r of |r|^2 / 2.
struct Iterate {
  WorkVector x;
  WorkVector residual;
  WorkVector negative_gradient;
  double residual_norm = 0;
  double gradient_norm = 0;
  /// k(x), and the polar of A'r.
  double value = 0;
  double polar = 0;
};

class Search {
  /// In the caller's precision. It is declared first because the members below refer to it.
  Data data_;

 public:
  Search(std::string solver, const Operator& A, Data data, const SparseOptions& options,
         bool in_double);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  Run run;
  const Formulation formulation;
  const WorkGauge gauge;
  Incumbent best;
  /// In the precision that the method works in.
  const WorkVector b;
  const std::optional<WorkVector> x0;

  WorkVector zeros_like_x() const { return b.zeros_in(run.domain()); }
  WorkVector zeros_like_b() const { return b.zeros(); }
  /// The size of the rounding error in a residual.
  double residual_noise() const { return 2 * b.epsilon() * best.norm_b(); }

  /// The point x = 0, offered. One product.
  Iterate origin();
  /// The starting point, offered: x0 if there is one with |r| <= farthest |b|, or else the origin.
  Iterate start(double farthest = std::numeric_limits<double>::infinity());
  /// Fills in an iterate from its x, with two products; or from x and r, with one.
  void evaluate(Iterate& iterate);
  void differentiate(Iterate& iterate);
  /// Offers x, and its residual as a dual vector. Returns whether that raised the bound.
  bool offer(const Iterate& iterate);

  /// Whether to begin another iteration.
  bool proceeds() { return run.affords_iteration(2); }
  /// Reports an iteration, and ends a run that has stopped getting anywhere.
  void finish_iteration();
  /// The same after offering x and y, for a method whose dual vector is not the residual of x.
  void finish_iteration_at(const WorkVector& x, const PrimalMeasures& measures, const WorkVector& y,
                           double polar);
  /// Ends the run by the method's own rule. The judge may find that it has earned more.
  void end_converged(std::string_view reason);
  /// The same for a rule under which x fits within sigma. If it does not, the run has stalled.
  void end_fitted(std::string_view reason);
  /// Ends the run as stalled, after looking for evidence that nothing fits.
  void give_up();

  /// The polar of A'b, and |A'b| / |b|, once the origin is known.
  double first_polar() const { return first_polar_; }
  double first_stretch() const { return first_stretch_; }
  /// n, over all who hold a part of x; and m / n.
  double unknowns() const { return static_cast<double>(run.domain().total()); }
  double aspect() const;
  /// The largest |Av| / |v| seen so far, a lower bound on |A|.
  double stretch() const { return stretch_; }
  void note_stretch(double stretch) { stretch_ = std::max(stretch_, stretch); }
  /// |A|, exact or a little too large. It costs products unless the structure gives it.
  double operator_norm();
  /// Ends the run if least squares cannot come within sigma, with the evidence for the judge. It
  /// tries again only if its steps ran out, and the run has since doubled.
  void test_feasibility();

 private:
  /// Whether the gradient there is lost in rounding while r is not, as if no x fitted better.
  bool is_lost_in_rounding(const Iterate& iterate) const;
  void end_if_least_squares(const Iterate& iterate);
  bool seems_infeasible();
  bool has_stalled();

  double stretch_ = 0;
  double first_polar_ = 0;
  double first_stretch_ = 0;
  double first_residual_ = 0;
  /// In iterations.
  Index next_feasibility_test_ = 0;
  Index next_residual_look_ = 500;
  double residual_at_look_ = std::numeric_limits<double>::infinity();
  Certificate at_last_progress_;
  Index last_progress_ = 0;
};

}  // namespace sparsop::detail
