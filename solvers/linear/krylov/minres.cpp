#include <sparsop/solvers/linear/krylov/lanczos_qr.hpp>

namespace sparsop::detail {

// The directions w are the Lanczos vectors times the inverse of the triangular factor.
void minres_cycle(SquareSystem& system) {
  LanczosQr lanczos(system);
  const auto& column = lanczos.column();
  WorkVector v = lanczos.v();
  WorkVector w = system.zeros();
  WorkVector older_w = system.zeros();
  double phi_bar = lanczos.beta();
  while (lanczos.advance()) {
    older_w = (1 / column.gamma) * v - (column.epsilon / column.gamma) * older_w -
              (column.delta / column.gamma) * w;
    std::swap(w, older_w);
    system.d() += (column.cosine * phi_bar) * w;
    phi_bar *= column.sine;
    v = lanczos.v();

    // phi_bar is the residual in the preconditioner's norm. The plain one needs the vector.
    double residual = phi_bar;
    if (system.preconditioner()) {
      system.r() =
          -(phi_bar * column.cosine) * lanczos.q() + (column.sine * column.sine) * system.r();
      residual = system.r().safe_norm();
    }
    if (!system.report(residual)) return;
  }
}

}  // namespace sparsop::detail
