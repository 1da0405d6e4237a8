// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952), for every method that needs
// them.
#pragma once

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// The search directions, d = z + beta d. Here r is the negative gradient, z = M r for the
/// preconditioner M, and rho = <r, z>.
///
/// Least squares uses these without the class below, since A'(b - Ax) is more accurate when it is
/// formed afresh than when it is updated.
class ConjugateDirections {
 public:
  /// With beta = rho / (the last rho). After a restart it is z.
  const WorkVector& next(const WorkVector& z, double rho);
  /// For a function that is not quadratic, with Polak and Ribiere's beta. `overlap` is <r, last z>.
  const WorkVector& next_nonlinear(const WorkVector& z, double rho, double overlap);
  void restart() { last_rho_ = 0; }
  bool is_restarted() const { return last_rho_ == 0; }
  const WorkVector& direction() const { return direction_; }

 private:
  const WorkVector& turn(const WorkVector& z, double rho, double beta);

  WorkVector direction_;
  double last_rho_ = 0;
};

/// Solves H x = r from x = 0, for H and M that are Hermitian and definite. The caller holds x, and
/// any vector that is linear in x, and decides when to stop:
///
///     ConjugateGradients cg(r, H);
///     while (cg.residual_norm() > goal && cg.step()) x += cg.length() * cg.direction();
class ConjugateGradients {
 public:
  /// `residual` is r on entry, and is kept at r - H x. Without M there is no preconditioning.
  ConjugateGradients(WorkVector& residual, LinearMap H, LinearMap M = {});

  /// Applies H and M once. Returns false, with the residual as it was, if the recurrence breaks
  /// down or H shows that it is not definite.
  bool step();

  /// The last step was length() * direction(), and the last product with H was with direction().
  double length() const { return length_; }
  const WorkVector& direction() const { return directions_.direction(); }
  double residual_norm() const { return std::sqrt(squared_residual_); }
  /// Whether H was the cause of a step that failed.
  bool is_indefinite() const { return is_indefinite_; }

 private:
  WorkVector& residual_;
  LinearMap H_;
  LinearMap M_;
  ConjugateDirections directions_;
  /// It holds M r, and then H d.
  WorkVector product_;
  double squared_residual_;
  double length_ = 0;
  double last_curvature_ = 0;
  bool is_indefinite_ = false;
};

}  // namespace sparsop::detail
