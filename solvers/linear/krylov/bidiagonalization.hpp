#pragma once

#include <sparsop/solvers/linear/krylov/common.hpp>
#include <sparsop/solvers/linear/krylov/least_squares.hpp>
#include <sparsop/solvers/linear/krylov/verdict.hpp>

namespace sparsop::detail {

/// The Golub-Kahan process on [A; damp I] N, started from the residual [b - Ax; -damp x] of the
/// current x. A method's cycle improves x from it, until `report` says to stop. The recurrences
/// drift from the true residual, so each cycle starts from the verdict on the one before.
template <Scalar T>
class Bidiagonalization {
 public:
  using Wide = InPrecision<T, double>;

  Bidiagonalization(Run& run, LinearVerdict<Wide>& verdict, const LeastSquaresOptions& options);
  /// Runs cycles until the run ends, or until single precision has done what it can.
  void iterate(LeastSquaresMethod method);

  /// beta u = A v - alpha u, and then alpha v = A'u - beta v. False if the budgets do not allow it.
  bool advance();
  /// These are of the problem with A and b divided by about |A|, so that they may be multiplied.
  double alpha() const { return alpha_ / unit_; }
  double beta() const { return beta_ / unit_; }
  /// N v, which is v as a change of x.
  const Vector<T>& direction() const { return preconditioner_ ? direction_ : v_; }
  Vector<T>& x() { return x_; }

  /// Takes the method's |r| and |A'r|, in those units. Returns whether to go on.
  bool report(double residual, double normal_residual);

 private:
  void restart();
  /// From A'u, which is in adjoint_image_.
  void advance_v(double beta);
  void normalize_u();

  Run& run_;
  LinearVerdict<Wide>& verdict_;
  double damp_;
  Preconditioner<T> preconditioner_;

  Vector<T> x_;
  Vector<T> u_;
  /// The lower part of u, which is kept because from x != 0 its right-hand side is not zero.
  Vector<T> u_damped_;
  Vector<T> v_;
  Vector<T> direction_;
  Vector<T> image_;
  Vector<T> adjoint_image_;

  double alpha_ = 0;
  double beta_ = 0;
  double unit_ = 1;
  /// A lower bound on the norm of [A; damp I] N.
  double operator_norm_ = 0;
  /// Turns the slope |A'r| / (|A| |r|) of the process into an estimate of the verdict's.
  double slope_factor_ = 1;
};

template <Scalar T>
void lsqr_cycle(Bidiagonalization<T>& process);
template <Scalar T>
void lsmr_cycle(Bidiagonalization<T>& process);

}  // namespace sparsop::detail
