#include <sparsop/solvers/run/column_norms.hpp>

namespace sparsop::detail {

// For g of normal entries, entry j of A'g has the variance |a_j|^2, or twice that if g is complex.
Vector<double> estimate_column_norms(const LinearMap& adjoint, WorkVector g, const Space& domain,
                                     Index probes) {
  Random random(2, g.space().rank());
  const double weight = 1 / std::sqrt(static_cast<double>(probes * (g.is_complex() ? 2 : 1)));
  WorkVector At_g = g.zeros_in(domain);
  Vector<double> norms = Vector<double>::Zero(At_g.size());
  for (Index probe = 0; probe < probes; ++probe) {
    g.set_random(random);
    adjoint(g, At_g);
    At_g.visit([&](const auto& entries) {
      for (Index j = 0; j < norms.size(); ++j)
        norms[j] = std::hypot(norms[j], weight * std::abs(entries[j]));
    });
  }
  return norms;
}

Vector<double> estimate_column_norms(CountedOperator& A, bool on_complex_vectors, Index probes) {
  Vector<double> norms = estimate_column_norms(
      [&](const WorkVector& g, WorkVector& At_g) { A.apply_adjoint_unchecked(g, At_g); },
      WorkVector::zeros(A.op().range(), on_complex_vectors), A.op().domain(), probes);
  A.finite(A.op().domain().max_norm(norms));
  return norms;
}

}  // namespace sparsop::detail
