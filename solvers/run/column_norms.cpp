#include <sparsop/solvers/run/column_norms.hpp>

namespace sparsop::detail {

// For g of normal entries, entry j of A'g has the variance |a_j|^2, or twice that if g is complex.
Vector<double> estimate_column_norms(CountedOperator& A, bool on_complex_vectors, Index probes) {
  Random random(2, A.range().rank());
  const double weight = 1 / std::sqrt(static_cast<double>(probes * (on_complex_vectors ? 2 : 1)));
  WorkVector g = WorkVector::zeros(A.op().range(), on_complex_vectors);
  WorkVector At_g = g.zeros_in(A.op().domain());
  Vector<double> norms = Vector<double>::Zero(At_g.size());
  for (Index probe = 0; probe < probes; ++probe) {
    g.set_random(random);
    A.apply_adjoint_unchecked(g, At_g);
    At_g.visit([&](const auto& entries) {
      for (Index j = 0; j < norms.size(); ++j)
        norms[j] = std::hypot(norms[j], weight * std::abs(entries[j]));
    });
  }
  A.finite(At_g.space().max_norm(norms));
  return norms;
}

}  // namespace sparsop::detail
