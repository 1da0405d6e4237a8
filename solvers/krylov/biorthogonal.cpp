// The methods that rest on two-sided Lanczos: short recurrences for any square A, at the risk of
// a breakdown. Each works on A M, so the residual that it tracks is the true one.
#include <cmath>
#include <utility>

#include <sparsop/solvers/krylov/square_system.hpp>

namespace sparsop::detail {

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
      const double square = system.dot(t, t);
      if (!system.divides(square)) return;
      omega = system.inner(t, r) / square;
      add_scaled<T>(omega, r_hat, system.d());
      add_scaled<T>(-omega, t, r);
    }
    if (!system.report(system.norm(r))) return;
  }
}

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

// With coupled two-term recurrences (Freund and Nachtigal, 1994). v and w are the Lanczos vectors,
// p and q their search directions, and theta and gamma the tangent and cosine of a rotation.
template <Scalar T>
void qmr_cycle(SquareSystem<T>& system) {
  using Eigen::numext::conj;
  const Preconditioner<T>& M = system.preconditioner();
  Vector<T> v = system.r();
  Vector<T> w = system.shadow();
  Vector<T> p = system.zeros();
  Vector<T> q = p;
  Vector<T> image = p;
  Vector<T> step = p;
  Vector<T> step_image = p;
  Vector<T> storage;
  double rho = 1;
  double xi = 1;
  double theta = 0;
  double gamma = 1;
  Coefficient<T> eta = -1;
  Coefficient<T> curvature = 1;
  while (system.affords(2) && system.divides(rho) && system.divides(xi)) {
    rescale<T>(1 / rho, v);
    rescale<T>(1 / xi, w);
    const Coefficient<T> delta = system.inner(w, v);
    combine<T>(1, v, -xi * delta / curvature, p);
    combine<T>(1, w, -conj(rho * delta / curvature), q);
    const Vector<T>& p_hat = M.apply(p, storage);
    system.apply(p_hat, image);
    curvature = system.inner(q, image);
    if (!system.divides(delta) || !system.divides(curvature)) return;
    const Coefficient<T> beta = curvature / delta;
    combine<T>(1, image, -beta, v);

    const double last_rho = std::exchange(rho, system.norm(v));
    const double last_theta = std::exchange(theta, rho / (gamma * std::abs(beta)));
    const double last_gamma = std::exchange(gamma, 1 / std::hypot(1.0, theta));
    eta *= -last_rho * std::pow(gamma / last_gamma, 2) / beta;
    combine<T>(eta, p_hat, std::pow(last_theta * gamma, 2), step);
    combine<T>(eta, image, std::pow(last_theta * gamma, 2), step_image);
    add_scaled<T>(1, step, system.d());
    add_scaled<T>(-1, step_image, system.r());
    if (!system.report(system.norm(system.r()))) return;
    // Steps this small no longer change the residual, which has met its rounding error.
    if (system.norm(step_image) <= epsilon<T> * epsilon<T>) return;

    system.apply_adjoint(q, image);
    combine<T>(1, M.apply_adjoint(image, storage), -conj(beta), w);
    xi = system.norm(w);
  }
}

SPARSOP_INSTANTIATE_CYCLE(bicg_cycle, SquareSystem)
SPARSOP_INSTANTIATE_CYCLE(bicgstab_cycle, SquareSystem)
SPARSOP_INSTANTIATE_CYCLE(cgs_cycle, SquareSystem)
SPARSOP_INSTANTIATE_CYCLE(qmr_cycle, SquareSystem)

}  // namespace sparsop::detail
