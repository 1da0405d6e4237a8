#include <cmath>
#include <utility>

#include <sparsop/solvers/linear/krylov/bidiagonalization.hpp>

namespace sparsop::detail {
namespace {

/// |r| from a third sequence of rotations.
class LsmrResidual {
 public:
  explicit LsmrResidual(double beta) : beta_ddot_(beta) {}

  double next(double cosine, double sine, double theta_bar, double rho_bar, double zeta) {
    const double beta_hat = cosine * beta_ddot_;
    beta_ddot_ *= -sine;
    const double rho_tilde = std::hypot(rho_dot_, theta_bar);
    const double cosine_tilde = rho_dot_ / rho_tilde;
    const double sine_tilde = theta_bar / rho_tilde;
    tau_tilde_ = (std::exchange(zeta_, zeta) - (theta_tilde_ * tau_tilde_)) / rho_tilde;
    theta_tilde_ = sine_tilde * rho_bar;
    rho_dot_ = cosine_tilde * rho_bar;
    beta_dot_ = (cosine_tilde * beta_hat) - (sine_tilde * beta_dot_);
    const double tau_dot = (zeta - (theta_tilde_ * tau_tilde_)) / rho_dot_;
    return std::hypot(beta_dot_ - tau_dot, beta_ddot_);
  }

 private:
  double beta_ddot_;
  double beta_dot_ = 0;
  double rho_dot_ = 1;
  double tau_tilde_ = 0;
  double theta_tilde_ = 0;
  double zeta_ = 0;
};

}  // namespace

// MINRES on the normal equations: LSQR's factorisation, and then a second one of its R'.
void lsmr_cycle(Bidiagonalization& process) {
  WorkVector h = process.direction();
  WorkVector h_bar = h.zeros();
  LsmrResidual residual(process.beta());
  double alpha_bar = process.alpha();
  double zeta_bar = process.alpha() * process.beta();
  double cosine_bar = 1;
  double sine_bar = 0;
  double last_pivots = 1;
  while (process.advance()) {
    const double rho = std::hypot(alpha_bar, process.beta());
    const double cosine = alpha_bar / rho;
    const double sine = process.beta() / rho;
    const double theta = sine * process.alpha();
    alpha_bar = cosine * process.alpha();

    const double theta_bar = sine_bar * rho;
    const double rho_bar = std::hypot(cosine_bar * rho, theta);
    cosine_bar *= rho / rho_bar;
    sine_bar = theta / rho_bar;
    const double zeta = cosine_bar * zeta_bar;
    zeta_bar *= -sine_bar;

    h_bar = h - (theta_bar * rho / std::exchange(last_pivots, rho * rho_bar)) * h_bar;
    process.x() += (zeta / last_pivots) * h_bar;
    h = process.direction() - (theta / rho) * h;
    if (!process.report(residual.next(cosine, sine, theta_bar, rho_bar, zeta), std::abs(zeta_bar)))
      return;
  }
}

}  // namespace sparsop::detail
