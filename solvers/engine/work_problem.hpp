#pragma once

#include <string>

#include <sparsop/solvers/engine/sparse_solver.hpp>
#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/solvers/objective/gauges/work_gauge.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// The measurement vectors, end to end.
struct Data {
  WorkVector b;
  Index vectors = 1;
  /// An outer run has tested the adjoint.
  bool is_adjoint_checked = false;
  /// The answer is to have A'y.
  bool keeps_At_y = false;

  /// From a column for each measurement vector, or from one array of A's output shape.
  template <Scalar T>
  static Data from(const Operator& A, const Matrix<T>& columns) {
    return {{Vector<T>(In<T>(columns.data(), columns.size())),
             Space(columns.size(), A.range().reducer())},
            A.range().is_one_array(columns.rows(), columns.cols()) ? 1 : columns.cols()};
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

inline double misfit(double residual_norm) { return 0.5 * residual_norm * residual_norm; }

/// |r|^2 / 2 + lambda k(x)
inline double penalized_objective(double residual_norm, double lambda, double value) {
  return misfit(residual_norm) + (lambda * value);
}

/// The problem as a method evaluates it, and what its products have shown of |A|.
class WorkProblem {
 public:
  /// With `in_double`, b is widened to double precision.
  WorkProblem(std::string solver, const Operator& op, const Data& data,
              const SparseOptions& options, bool in_double);

  Run run;
  CountedOperator& A = run.A;
  const Formulation formulation;
  const WorkGauge gauge;
  const WorkVector b;

  WorkVector zeros_like_x() const { return b.zeros_in(A.domain()); }
  WorkVector zeros_like_b() const { return b.zeros(); }
  /// n, over all ranks; and m / n.
  double unknowns() const { return static_cast<double>(A.domain().total()); }
  double aspect_ratio() const { return static_cast<double>(A.range().total()) / unknowns(); }

  /// Fills in an iterate from its x, with two products; or from x and r, with one.
  void evaluate(Iterate& iterate);
  void differentiate(Iterate& iterate);

  /// The largest gain |Av| / |v| or |A'y| / |y| seen so far.
  double norm_lower_bound() const { return norm_lower_bound_; }
  void raise_norm_lower_bound(double gain) {
    norm_lower_bound_ = std::max(norm_lower_bound_, gain);
  }
  /// |A|, exact or a little too large. It costs products unless the structure gives it.
  double operator_norm();

 private:
  double norm_lower_bound_ = 0;
};

}  // namespace sparsop::detail
