#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>
#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

void cg_cycle(SquareSystem& system) {
  const auto A = [&](const WorkVector& p, WorkVector& Ap) { system.apply(p, Ap); };
  ConjugateGradients cg(system.r(), A, system.preconditioner().map());
  while (system.affords(1)) {
    if (!cg.step()) {
      return cg.is_indefinite()
                 ? system.break_down("A is not Hermitian and definite; try minres or gmres")
                 : system.break_down();
    }
    system.d() += cg.length() * cg.direction();
    if (!system.report(cg.residual_norm())) return;
  }
}

}  // namespace sparsop::detail
