#pragma once

#include <sparsop/solvers/linear/krylov/least_squares.hpp>
#include <sparsop/solvers/linear/krylov/preconditioner.hpp>
#include <sparsop/solvers/linear/krylov/verdict.hpp>

namespace sparsop::detail {

/// The Golub-Kahan process on [A; damp I] N, started from the residual [b - Ax; -damp x] of the
/// current x. A method's cycle improves x from it, until `report` says to stop. The recurrences
/// drift from the true residual, so each cycle starts from the verdict on the one before.
class Bidiagonalization {
 public:
  /// It works in the precision of `like`.
  Bidiagonalization(Run& run, LinearVerdict& verdict, const LeastSquaresOptions& options,
                    const WorkVector& like);
  Bidiagonalization(const Bidiagonalization&) = delete;
  Bidiagonalization& operator=(const Bidiagonalization&) = delete;

  /// Runs cycles until the run ends, or until single precision has done what it can.
  void iterate(LeastSquaresMethod method);

  /// beta u = A v - alpha u, and then alpha v = A'u - beta v. False if the budgets do not allow it.
  bool advance();
  /// These are of the problem with A and b divided by about |A|, so that they may be multiplied.
  double alpha() const { return alpha_ / unit_; }
  double beta() const { return beta_ / unit_; }
  /// N v, which is v as a change of x.
  const WorkVector& direction() const { return *direction_; }
  WorkVector& x() { return x_; }

  /// Takes the method's |r| and |A'r|, in those units. Returns whether to go on.
  bool report(double residual, double normal_residual);

 private:
  void restart();
  /// From At_u_.
  void advance_v(double beta);
  void normalize_u();

  Run& run_;
  LinearVerdict& verdict_;
  double damp_;
  Preconditioner preconditioner_;

  WorkVector x_;
  WorkVector u_;
  /// The lower part of u, which is kept because from x != 0 its right-hand side is not zero.
  WorkVector u_damped_;
  WorkVector v_;
  const WorkVector* direction_ = &v_;
  WorkVector Av_;
  WorkVector At_u_;

  double alpha_ = 0;
  double beta_ = 0;
  double unit_ = 1;
  /// A lower bound on the norm of [A; damp I] N.
  double operator_norm_ = 0;
  /// Turns the slope |A'r| / (|A| |r|) of the process into an estimate of the verdict's.
  double slope_factor_ = 1;
};

/// As the template of this name, for a method that needs least squares within it.
LinearAnswer solve_least_squares(LeastSquaresMethod method, const Operator& A, const WorkVector& b,
                                 const LeastSquaresOptions& options);

void lsqr_cycle(Bidiagonalization& process);
void lsmr_cycle(Bidiagonalization& process);

}  // namespace sparsop::detail
