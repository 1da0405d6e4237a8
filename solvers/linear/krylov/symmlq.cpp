#include <algorithm>
#include <cmath>
#include <utility>

#include <sparsop/solvers/linear/krylov/lanczos.hpp>

namespace sparsop::detail {

// The LQ point is d. One more step along w_bar gives the CG point, where that exists, and the
// method ends there once its residual is small enough.
template <Scalar T>
void symmlq_cycle(SquareSystem<T>& system) {
  Lanczos<T> lanczos(system);
  const auto& column = lanczos.column();
  Vector<T> w_bar = lanczos.v();
  double right_side = lanczos.beta();
  double phi_bar = lanczos.beta();
  double zeta = 0;
  double older_zeta = 0;
  while (lanczos.advance()) {
    const double eta =
        std::exchange(right_side, 0) - (column.delta * zeta) - (column.epsilon * older_zeta);
    phi_bar *= column.sine;
    const double length = system.preconditioner() ? system.norm(lanczos.q()) : 1;
    const double cg_residual = length * phi_bar / std::abs(column.cosine);
    if (system.is_small_enough(cg_residual)) {
      add_scaled<T>(eta / column.gamma_bar, w_bar, system.d());
      system.report(cg_residual);
      return;
    }
    const double lq_residual = length * std::hypot(eta, column.next_epsilon * zeta);
    system.keep_if_best(lq_residual);  // It is that of d before this step.
    older_zeta = std::exchange(zeta, eta / column.gamma);
    add_scaled<T>(zeta * column.cosine, w_bar, system.d());
    add_scaled<T>(zeta * column.sine, lanczos.v(), system.d());
    combine<T>(-column.cosine, lanczos.v(), column.sine, w_bar);
    if (!system.count_iteration(std::min(cg_residual, lq_residual))) return;
  }
}

SPARSOP_INSTANTIATE_CYCLE(symmlq_cycle, SquareSystem)

}  // namespace sparsop::detail
