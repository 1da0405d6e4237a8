#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// A step of BiCG, and then one of steepest descent on the residual.
template <Scalar T>
void bicgstab_cycle(SquareSystem<T>& system) {
  const Preconditioner<T>& M = system.preconditioner();
  Vector<T>& r = system.r();
  const Vector<T> shadow = system.shadow();
  Vector<T> p = system.zeros();
  Vector<T> v = p;
  Vector<T> t = p;
  Vector<T> storage;
  Coefficient<T> last_rho = 1;
  Coefficient<T> alpha = 1;
  Coefficient<T> omega = 1;
  while (system.affords(2)) {
    const Coefficient<T> rho = system.inner(shadow, r);
    if (!system.divides(rho) || !system.divides(omega)) return;
    add_scaled<T>(-omega, v, p);
    combine<T>(1, r, (rho / std::exchange(last_rho, rho)) * (alpha / omega), p);

    const Vector<T>& p_hat = M.apply(p, storage);
    system.apply(p_hat, v);
    const Coefficient<T> sigma = system.inner(shadow, v);
    if (!system.divides(sigma)) return;
    alpha = rho / sigma;
    add_scaled<T>(alpha, p_hat, system.d());
    add_scaled<T>(-alpha, v, r);

    if (!system.is_small_enough(system.norm(r))) {
      const Vector<T>& r_hat = M.apply(r, storage);
      system.apply(r_hat, t);
      const double length = system.norm(t);
      if (!system.divides(length)) return;
      omega = system.inner(t, r) / length / length;
      add_scaled<T>(omega, r_hat, system.d());
      add_scaled<T>(-omega, t, r);
    }
    if (!system.report(system.norm(r))) return;
  }
}

SPARSOP_INSTANTIATE_CYCLE(bicgstab_cycle, SquareSystem)

}  // namespace sparsop::detail
