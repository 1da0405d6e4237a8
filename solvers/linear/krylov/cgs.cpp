#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// The residual polynomial is the square of BiCG's.
void cgs_cycle(SquareSystem& system) {
  Preconditioner& M = system.preconditioner();
  WorkVector& r = system.r();
  const WorkVector shadow = system.shadow();
  WorkVector p = system.zeros();
  WorkVector q = p;
  WorkVector u = p;
  WorkVector Au = p;
  Complex last_rho = 1;
  while (system.affords(2)) {
    const Complex rho = system.inner(shadow, r);
    if (!system.divides(rho)) return;
    const Complex beta = rho / std::exchange(last_rho, rho);
    u = r + beta * q;
    p = u + beta * q + (beta * beta) * p;

    system.apply(M.apply(p), q);
    const Complex sigma = system.inner(shadow, q);
    if (!system.divides(sigma)) return;
    const Complex alpha = rho / sigma;
    q = u - alpha * q;
    u += q;

    const WorkVector& u_hat = M.apply(u);
    system.apply(u_hat, Au);
    system.d() += alpha * u_hat;
    r -= alpha * Au;
    if (!system.report(r.safe_norm())) return;
  }
}

}  // namespace sparsop::detail
