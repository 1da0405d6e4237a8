#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// A step of BiCG, and then one of steepest descent on the residual.
void bicgstab_cycle(SquareSystem& system) {
  Preconditioner& M = system.preconditioner();
  WorkVector& r = system.r();
  const WorkVector shadow = system.shadow();
  WorkVector p = system.zeros();
  WorkVector v = p;
  WorkVector t = p;
  Complex last_rho = 1;
  Complex alpha = 1;
  Complex omega = 1;
  while (system.affords(2)) {
    const Complex rho = system.inner(shadow, r);
    if (!system.divides(rho) || !system.divides(omega)) return;
    const Complex beta = (rho / std::exchange(last_rho, rho)) * (alpha / omega);
    p = r + beta * p - (beta * omega) * v;

    const WorkVector& p_hat = M.apply(p);
    system.apply(p_hat, v);
    const Complex sigma = system.inner(shadow, v);
    if (!system.divides(sigma)) return;
    alpha = rho / sigma;
    system.d() += alpha * p_hat;
    r -= alpha * v;

    if (!system.is_small_enough(r.safe_norm())) {
      const WorkVector& r_hat = M.apply(r);
      system.apply(r_hat, t);
      const double length = t.safe_norm();
      if (!system.divides(length)) return;
      omega = system.inner(t, r) / length / length;
      system.d() += omega * r_hat;
      r -= omega * t;
    }
    if (!system.report(r.safe_norm())) return;
  }
}

}  // namespace sparsop::detail
