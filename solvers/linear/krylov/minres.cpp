#include <sparsop/solvers/linear/krylov/lanczos.hpp>

namespace sparsop::detail {

// The directions w are the Lanczos vectors times the inverse of the triangular factor.
template <Scalar T>
void minres_cycle(SquareSystem<T>& system) {
  Lanczos<T> lanczos(system);
  const auto& column = lanczos.column();
  Vector<T> v = lanczos.v();
  Vector<T> w = system.zeros();
  Vector<T> older_w = system.zeros();
  double phi_bar = lanczos.beta();
  while (lanczos.advance()) {
    combine<T>(1 / column.gamma, v, -column.epsilon / column.gamma, older_w);
    add_scaled<T>(-column.delta / column.gamma, w, older_w);
    w.swap(older_w);
    add_scaled<T>(column.cosine * phi_bar, w, system.d());
    phi_bar *= column.sine;
    v = lanczos.v();

    // phi_bar is the residual in the preconditioner's norm. The plain one needs the vector.
    double residual = phi_bar;
    if (system.preconditioner()) {
      combine<T>(-phi_bar * column.cosine, lanczos.q(), column.sine * column.sine, system.r());
      residual = system.norm(system.r());
    }
    if (!system.report(residual)) return;
  }
}

SPARSOP_INSTANTIATE_CYCLE(minres_cycle, SquareSystem)

}  // namespace sparsop::detail
