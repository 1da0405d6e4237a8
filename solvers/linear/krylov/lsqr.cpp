#include <cmath>

#include <sparsop/solvers/linear/krylov/bidiagonalization.hpp>

namespace sparsop::detail {

// A QR factorisation of the bidiagonal matrix, one rotation at a time.
void lsqr_cycle(Bidiagonalization& process) {
  WorkVector w = process.direction();
  double phi_bar = process.beta();
  double rho_bar = process.alpha();
  while (process.advance()) {
    const double rho = std::hypot(rho_bar, process.beta());
    const double cosine = rho_bar / rho;
    const double sine = process.beta() / rho;
    process.x() += (cosine * phi_bar / rho) * w;
    w = process.direction() - (sine * process.alpha() / rho) * w;
    rho_bar = -cosine * process.alpha();
    phi_bar *= sine;
    if (!process.report(phi_bar, phi_bar * std::abs(rho_bar))) return;
  }
}

}  // namespace sparsop::detail
