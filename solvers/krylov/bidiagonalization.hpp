#pragma once

#include <sparsop/solvers/krylov/common.hpp>
#include <sparsop/solvers/krylov/least_squares.hpp>

namespace sparsop::detail {

/// The Golub-Kahan process on [A; damp I] N, started from the residual [b - Ax; -damp x] of the
/// current x. A method's cycle improves x from it, until `report` says to stop. The recurrences
/// drift from the true residual, so each verdict is taken from a fresh start.
template <Scalar T>
class Bidiagonalization {
 public:
  Bidiagonalization(std::string solver, const Operator& A, const Vector<T>& b,
                    const LeastSquaresOptions& options);
  LinearResult<T> solve(void (*cycle)(Bidiagonalization&));

  /// beta u = A v - alpha u, and then alpha v = A'u - beta v. False if the budgets do not allow it.
  bool advance();
  double alpha() const { return alpha_; }
  double beta() const { return beta_; }
  /// N v, which is v as a change of x.
  const Vector<T>& direction() const { return preconditioner_ ? direction_ : v_; }
  Vector<T>& x() { return x_; }

  /// Takes the method's |r| and |A'r|. Returns whether to go on.
  bool report(double residual, double normal_residual);

 private:
  void restart(bool at_zero);
  void normalize_u();
  void advance_v(double beta);

  Run run_;
  const Vector<T>& b_;
  double damp_;
  double tolerance_;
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
  double norm_b_ = 0;
  /// Lower bounds on the norm of [A; damp I], with N and without.
  double operator_norm_ = 0;
  double plain_norm_ = 0;
  /// Turns the slope |A'r| / (|A| |r|) with N into an estimate of the one without.
  double slope_factor_ = 1;
  double residual_norm_ = 0;
  double backward_error_ = 1;
};

template <Scalar T>
void lsqr_cycle(Bidiagonalization<T>& process);
template <Scalar T>
void lsmr_cycle(Bidiagonalization<T>& process);

}  // namespace sparsop::detail
