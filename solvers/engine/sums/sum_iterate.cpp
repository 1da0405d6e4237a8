#include <sparsop/solvers/engine/sums/sum_iterate.hpp>

namespace sparsop::detail {

// With v = prox(Kz, c / M), the answer is x = z + K'(v - Kz) / c, and then Kx = v.
void SumIterate::take_prox(std::vector<WorkTerm>& terms, double M) {
  if (!proximal) return;
  const std::size_t i = *proximal;
  WorkTerm& term = terms[i];
  const double c = term.K().structure().row_gram.value_or(1);
  term.apply(x, u[i]);
  Kx[i] = 1 * u[i];
  uneven_metric != nullptr ? term.prox(Kx[i], *uneven_metric) : term.prox(Kx[i], c / M);
  // In two steps, so that u is exactly 0 wherever the prox changed nothing.
  u[i] -= Kx[i];
  if (uneven_metric != nullptr) {
    u[i].scale_by(*uneven_metric);
  } else {
    steps[i] = M / c;
    u[i] *= steps[i];
  }
  term.apply_adjoint(u[i], proximal_Kt_u);
  if (term.is_on_x()) {
    x = 1 * Kx[i];
  } else {
    x -= (1 / M) * proximal_Kt_u;
  }
}

}  // namespace sparsop::detail
