#include <utility>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

// Each direction p is conjugate to those before it, and the step along it minimises the error in
// the norm of A.
template <Scalar T>
void cg_cycle(SquareSystem<T>& system) {
  Vector<T>& r = system.r();
  Vector<T> p = system.zeros();
  Vector<T> image = system.zeros();
  Vector<T> storage;
  double last_rho = 1;
  double last_curvature = 0;
  while (system.affords(1)) {
    const Vector<T>& z = system.preconditioner().apply(r, storage);
    const double rho = system.dot(r, z);
    if (!system.divides(rho)) return;
    combine<T>(1, z, rho / std::exchange(last_rho, rho), p);
    system.apply(p, image);
    const double curvature = system.dot(p, image);
    const double before = std::exchange(last_curvature, curvature);
    if (curvature == 0 || (before != 0 && (curvature < 0) != (before < 0))) {
      return system.break_down("A is not Hermitian and definite; try minres or gmres");
    }
    add_scaled<T>(rho / curvature, p, system.d());
    add_scaled<T>(-rho / curvature, image, r);
    if (!system.report(system.norm(r))) return;
  }
}

SPARSOP_INSTANTIATE_CYCLE(cg_cycle, SquareSystem)

}  // namespace sparsop::detail
