#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// The residual polynomial is the square of BiCG's.
template <Scalar T>
void cgs_cycle(SquareSystem<T>& system) {
  const Preconditioner<T>& M = system.preconditioner();
  Vector<T>& r = system.r();
  const Vector<T> shadow = system.shadow();
  Vector<T> p = system.zeros();
  Vector<T> q = p;
  Vector<T> u = p;
  Vector<T> image = p;
  Vector<T> storage;
  Coefficient<T> last_rho = 1;
  while (system.affords(2)) {
    const Coefficient<T> rho = system.inner(shadow, r);
    if (!system.divides(rho)) return;
    const Coefficient<T> beta = rho / std::exchange(last_rho, rho);
    u = r;
    add_scaled<T>(beta, q, u);
    combine<T>(1, q, beta, p);
    combine<T>(1, u, beta, p);

    system.apply(M.apply(p, storage), q);
    const Coefficient<T> sigma = system.inner(shadow, q);
    if (!system.divides(sigma)) return;
    const Coefficient<T> alpha = rho / sigma;
    combine<T>(1, u, -alpha, q);
    add_scaled<T>(1, q, u);

    const Vector<T>& u_hat = M.apply(u, storage);
    system.apply(u_hat, image);
    add_scaled<T>(alpha, u_hat, system.d());
    add_scaled<T>(-alpha, image, r);
    if (!system.report(system.norm(r))) return;
  }
}

SPARSOP_INSTANTIATE_CYCLE(cgs_cycle, SquareSystem)

}  // namespace sparsop::detail
