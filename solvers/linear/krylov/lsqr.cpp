#include <cmath>

#include <sparsop/solvers/linear/krylov/bidiagonalization.hpp>

namespace sparsop::detail {

// A QR factorisation of the bidiagonal matrix, one rotation at a time.
template <Scalar T>
void lsqr_cycle(Bidiagonalization<T>& process) {
  Vector<T> w = process.direction();
  double phi_bar = process.beta();
  double rho_bar = process.alpha();
  while (process.advance()) {
    const double rho = std::hypot(rho_bar, process.beta());
    const double cosine = rho_bar / rho;
    const double sine = process.beta() / rho;
    add_scaled<T>(cosine * phi_bar / rho, w, process.x());
    combine<T>(1, process.direction(), -sine * process.alpha() / rho, w);
    rho_bar = -cosine * process.alpha();
    phi_bar *= sine;
    if (!process.report(phi_bar, phi_bar * std::abs(rho_bar))) return;
  }
}

SPARSOP_INSTANTIATE_CYCLE(lsqr_cycle, Bidiagonalization)

}  // namespace sparsop::detail
