#pragma once

#include <sparsop/base/random.hpp>
#include <sparsop/solvers/linear/krylov/common.hpp>
#include <sparsop/solvers/linear/krylov/square.hpp>
#include <sparsop/solvers/linear/krylov/verdict.hpp>

namespace sparsop::detail {

/// Runs a method in cycles. Each solves A d = r for the true residual r of the best x, scaled to
/// unit norm, from d = 0. So neither the start, the units of b nor drift concerns a method.
template <Scalar T>
class SquareSystem {
 public:
  struct Method {
    std::string_view name;
    void (*cycle)(SquareSystem&);
    /// Its last iterate is its best, even where the residual has grown.
    bool minimises_error = false;
  };

  SquareSystem(const Method& method, const Operator& A, const Vector<T>& b,
               const LinearOptions& options, Index restart);
  LinearResult<T> solve();

  /// A cycle may overwrite r.
  Vector<T>& r() { return r_; }
  Vector<T>& d() { return d_; }
  Index restart() const { return restart_; }
  Vector<T> zeros() const { return Vector<T>::Zero(run_.domain().size()); }
  /// The start of the sequence for A'. It is r, or random after a cycle that failed.
  Vector<T> shadow();

  /// Whether an iteration with this many products may start.
  bool affords(Index products) { return run_.affords_iteration(products + products_to_judge); }
  void apply(const Vector<T>& x, Vector<T>& y) { run_.apply(x, y); }
  void apply_adjoint(const Vector<T>& x, Vector<T>& y) { run_.apply_adjoint(x, y); }
  const Preconditioner<T>& preconditioner() const { return preconditioner_; }

  double norm(const Vector<T>& x) const { return safe_norm(run_.range(), x); }
  /// Re <x, y>
  double dot(const Vector<T>& x, const Vector<T>& y) const { return run_.range().dot(x, y); }
  /// <x, y>, or its real part if A is linear only over the reals.
  Coefficient<T> inner(const Vector<T>& x, const Vector<T>& y) const;

  bool is_small_enough(double residual) const { return residual <= aim_; }
  /// Counts an iteration that has left this |r - A d|. Returns whether to go on.
  bool report(double residual);
  /// Its two halves, for a method whose d lags: noting d's residual, and counting an iteration.
  void keep_if_best(double residual);
  bool count_iteration(double residual);
  /// Whether a recurrence may divide by this. If not, the cycle must return.
  bool divides(Coefficient<T> value);
  /// Says why the cycle returns early.
  void break_down(std::string_view cause) { breakdown_ = cause; }

 private:
  using Wide = InPrecision<T, double>;

  /// Returns whether the residual fell.
  bool run_cycle();
  void offer_steps();

  Method method_;
  Run run_;
  LinearVerdict<Wide> verdict_;
  Preconditioner<T> preconditioner_;
  Index restart_;
  bool is_real_linear_;

  Vector<T> r_;
  Vector<T> d_;
  /// The cycle's best d so far. It and the latest have these residuals, by the recurrences.
  Vector<T> best_d_;
  double best_estimate_ = 1;
  double last_estimate_ = 1;
  double aim_ = 0;
  int failures_ = 0;
  bool has_shadow_ = false;
  std::string_view breakdown_;
};

template <Scalar T>
void cg_cycle(SquareSystem<T>& system);
template <Scalar T>
void minres_cycle(SquareSystem<T>& system);
template <Scalar T>
void symmlq_cycle(SquareSystem<T>& system);
template <Scalar T>
void gmres_cycle(SquareSystem<T>& system);
template <Scalar T>
void bicg_cycle(SquareSystem<T>& system);
template <Scalar T>
void bicgstab_cycle(SquareSystem<T>& system);
template <Scalar T>
void cgs_cycle(SquareSystem<T>& system);
template <Scalar T>
void qmr_cycle(SquareSystem<T>& system);

}  // namespace sparsop::detail
