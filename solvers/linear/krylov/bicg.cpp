#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// CG's recurrences twice over, for A and for A', with each residual orthogonal to the other's past.
void bicg_cycle(SquareSystem& system) {
  Preconditioner& M = system.preconditioner();
  WorkVector& r = system.r();
  WorkVector shadow_r = system.shadow();
  WorkVector p = system.zeros();
  WorkVector shadow_p = p;
  WorkVector product = p;
  Complex last_rho = 1;
  while (system.affords(2)) {
    const WorkVector& z = M.apply(r);
    const Complex rho = system.inner(shadow_r, z);
    if (!system.divides(rho)) return;
    const Complex beta = rho / std::exchange(last_rho, rho);
    p = z + beta * p;
    shadow_p = M.apply_adjoint(shadow_r) + std::conj(beta) * shadow_p;

    system.apply(p, product);
    const Complex sigma = system.inner(shadow_p, product);
    if (!system.divides(sigma)) return;
    system.d() += (rho / sigma) * p;
    r -= (rho / sigma) * product;
    if (!system.report(r.safe_norm())) return;
    system.apply_adjoint(shadow_p, product);
    shadow_r -= std::conj(rho / sigma) * product;
  }
}

}  // namespace sparsop::detail
