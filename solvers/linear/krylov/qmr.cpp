#include <cmath>
#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// With coupled two-term recurrences (Freund and Nachtigal, 1994). v and w are the Lanczos vectors,
// p and q their search directions, and theta and gamma the tangent and cosine of a rotation.
void qmr_cycle(SquareSystem& system) {
  Preconditioner& M = system.preconditioner();
  WorkVector v = system.r();
  WorkVector w = system.shadow();
  WorkVector p = system.zeros();
  WorkVector q = p;
  WorkVector product = p;
  WorkVector step = p;
  WorkVector A_step = p;
  double rho = 1;
  double xi = 1;
  double theta = 0;
  double gamma = 1;
  Complex eta = -1;
  Complex curvature = 1;
  while (system.affords(2) && system.divides(rho) && system.divides(xi)) {
    v *= 1 / rho;
    w *= 1 / xi;
    const Complex delta = system.inner(w, v);
    p = v - (xi * delta / curvature) * p;
    q = w - std::conj(rho * delta / curvature) * q;
    const WorkVector& p_hat = M.apply(p);
    system.apply(p_hat, product);
    curvature = system.inner(q, product);
    if (!system.divides(delta) || !system.divides(curvature)) return;
    const Complex beta = curvature / delta;
    v = product - beta * v;

    const double last_rho = std::exchange(rho, v.safe_norm());
    const double last_theta = std::exchange(theta, rho / (gamma * std::abs(beta)));
    const double last_gamma = std::exchange(gamma, 1 / std::hypot(1.0, theta));
    eta *= -last_rho * std::pow(gamma / last_gamma, 2) / beta;
    step = eta * p_hat + std::pow(last_theta * gamma, 2) * step;
    A_step = eta * product + std::pow(last_theta * gamma, 2) * A_step;
    system.d() += step;
    system.r() -= A_step;
    if (!system.report(system.r().safe_norm())) return;
    // Steps this small no longer change the residual, which has met its rounding error.
    if (A_step.safe_norm() <= std::pow(v.epsilon(), 2)) return;

    system.apply_adjoint(q, product);
    w = M.apply_adjoint(product) - std::conj(beta) * w;
    xi = w.safe_norm();
  }
}

}  // namespace sparsop::detail
