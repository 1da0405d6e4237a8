#pragma once

#include <sparsop/solvers/linear/krylov/preconditioner.hpp>
#include <sparsop/solvers/linear/krylov/square.hpp>
#include <sparsop/solvers/linear/krylov/verdict.hpp>

namespace sparsop::detail {

/// Runs a method in cycles. Each solves A d = r for the true residual r of the best x, scaled to
/// unit norm, from d = 0. So neither the start, the units of b nor drift concerns a method.
class SquareSystem {
 public:
  struct Method {
    std::string_view name;
    void (*cycle)(SquareSystem&);
    /// Its last iterate is its best, even where the residual has grown.
    bool minimises_error = false;
  };

  /// b must outlive it.
  SquareSystem(const Method& method, const Operator& A, const WorkVector& b,
               const LinearOptions& options, Index restart);
  LinearAnswer solve();

  /// A cycle may overwrite r.
  WorkVector& r() { return r_; }
  WorkVector& d() { return d_; }
  Index restart() const { return restart_; }
  WorkVector zeros() const { return r_.zeros(); }
  /// The shadow residual, which starts the sequence for A'. It is r, or random after a cycle that
  /// failed.
  WorkVector shadow();

  /// Whether an iteration with this many products may start.
  bool affords(Index products) {
    return run_.budget.affords_iteration(products + products_to_judge);
  }
  void apply(const WorkVector& x, WorkVector& y) { run_.A.apply_unchecked(x, y); }
  void apply_adjoint(const WorkVector& y, WorkVector& x) { run_.A.apply_adjoint_unchecked(y, x); }
  Preconditioner& preconditioner() { return preconditioner_; }
  /// <x, y>, or its real part if A is linear only over the reals.
  Complex inner(const WorkVector& x, const WorkVector& y) const;

  bool is_small_enough(double residual) const { return residual <= aim_; }
  /// Counts an iteration that has left this |r - A d|. Returns whether to go on.
  bool report(double residual);
  /// The two halves of `report`, for a method that knows the residual of d one step late.
  void keep_if_best(double residual);
  bool count_iteration(double residual);
  /// Whether a recurrence may divide by this value. If not, the cycle must return.
  bool divides(Complex value);
  /// Says why the cycle returns early.
  void break_down(std::string_view cause = "the recurrence broke down") { breakdown_ = cause; }

 private:
  /// Returns whether the residual fell.
  bool run_cycle();
  void offer_steps();

  Method method_;
  Run run_;
  Preconditioner preconditioner_;
  Index restart_;
  bool is_real_linear_;
  LinearVerdict verdict_;

  WorkVector r_;
  WorkVector d_;
  /// The cycle's best d so far. It and the latest have these residuals, by the recurrences.
  WorkVector best_d_;
  double best_estimate_ = 1;
  double last_estimate_ = 1;
  double aim_ = 0;
  int failures_ = 0;
  bool has_shadow_ = false;
  std::string_view breakdown_;
};

void cg_cycle(SquareSystem& system);
void minres_cycle(SquareSystem& system);
void symmlq_cycle(SquareSystem& system);
void gmres_cycle(SquareSystem& system);
void bicg_cycle(SquareSystem& system);
void bicgstab_cycle(SquareSystem& system);
void cgs_cycle(SquareSystem& system);
void qmr_cycle(SquareSystem& system);

}  // namespace sparsop::detail
