#include <algorithm>
#include <cmath>
#include <utility>

#include <sparsop/solvers/linear/krylov/lanczos_qr.hpp>

namespace sparsop::detail {

// The LQ point is d. One more step along w_bar gives the CG point, where that exists, and the
// method ends there once its residual is small enough.
void symmlq_cycle(SquareSystem& system) {
  LanczosQr lanczos(system);
  const auto& column = lanczos.column();
  WorkVector w_bar = lanczos.v();
  double right_side = lanczos.beta();
  double phi_bar = lanczos.beta();
  double zeta = 0;
  double older_zeta = 0;
  while (lanczos.advance()) {
    const double eta =
        std::exchange(right_side, 0) - (column.delta * zeta) - (column.epsilon * older_zeta);
    phi_bar *= column.sine;
    const double length = system.preconditioner() ? lanczos.q().safe_norm() : 1;
    const double cg_residual = length * phi_bar / std::abs(column.cosine);
    if (system.is_small_enough(cg_residual)) {
      system.d() += (eta / column.gamma_bar) * w_bar;
      system.report(cg_residual);
      return;
    }
    const double lq_residual = length * std::hypot(eta, column.next_epsilon * zeta);
    system.keep_if_best(lq_residual);  // It is that of d before this step.
    older_zeta = std::exchange(zeta, eta / column.gamma);
    system.d() += (zeta * column.cosine) * w_bar + (zeta * column.sine) * lanczos.v();
    w_bar = column.sine * w_bar - column.cosine * lanczos.v();
    if (!system.count_iteration(std::min(cg_residual, lq_residual))) return;
  }
}

}  // namespace sparsop::detail
