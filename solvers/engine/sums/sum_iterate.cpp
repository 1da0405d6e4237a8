#include <sparsop/solvers/engine/sums/sum_iterate.hpp>

namespace sparsop::detail {

// With v = prox(Kz, c / M), the answer is x = z + K'(v - Kz) / c, and then Kx = v.
void SumIterate::take_prox(WorkTerm& term, double M) {
  const std::size_t i = proximal.value();
  const double c = term.K().structure().row_gram.value_or(1);
  steps[i] = M / c;
  term.apply(x, u[i]);
  Kx[i] = 1 * u[i];
  term.prox(Kx[i], c / M);
  // In two steps, so that u is exactly 0 wherever the prox changed nothing.
  u[i] -= Kx[i];
  u[i] *= M / c;
  term.apply_adjoint(u[i], proximal_Kt_u);
  if (term.is_on_x()) {
    x = 1 * Kx[i];
  } else {
    x -= (1 / M) * proximal_Kt_u;
  }
}

}  // namespace sparsop::detail
