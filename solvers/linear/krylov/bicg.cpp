#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// CG's recurrences twice over, for A and for A', with each residual orthogonal to the other's past.
template <Scalar T>
void bicg_cycle(SquareSystem<T>& system) {
  using Eigen::numext::conj;
  const Preconditioner<T>& M = system.preconditioner();
  Vector<T>& r = system.r();
  Vector<T> shadow_r = system.shadow();
  Vector<T> p = system.zeros();
  Vector<T> shadow_p = p;
  Vector<T> image = p;
  Vector<T> storage;
  Coefficient<T> last_rho = 1;
  while (system.affords(2)) {
    const Vector<T>& z = M.apply(r, storage);
    const Coefficient<T> rho = system.inner(shadow_r, z);
    if (!system.divides(rho)) return;
    const Coefficient<T> beta = rho / std::exchange(last_rho, rho);
    combine<T>(1, z, beta, p);
    combine<T>(1, M.apply_adjoint(shadow_r, storage), conj(beta), shadow_p);

    system.apply(p, image);
    const Coefficient<T> sigma = system.inner(shadow_p, image);
    if (!system.divides(sigma)) return;
    add_scaled<T>(rho / sigma, p, system.d());
    add_scaled<T>(-rho / sigma, image, r);
    if (!system.report(system.norm(r))) return;
    system.apply_adjoint(shadow_p, image);
    add_scaled<T>(-conj(rho / sigma), image, shadow_r);
  }
}

SPARSOP_INSTANTIATE_CYCLE(bicg_cycle, SquareSystem)

}  // namespace sparsop::detail
