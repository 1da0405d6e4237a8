#include <cmath>
#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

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

SPARSOP_INSTANTIATE_CYCLE(qmr_cycle, SquareSystem)

}  // namespace sparsop::detail
