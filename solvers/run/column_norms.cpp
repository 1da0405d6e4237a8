#include <cmath>

#include <sparsop/base/random.hpp>
#include <sparsop/solvers/run/column_norms.hpp>

namespace sparsop::detail {

// For g of normal entries, entry j of A'g has the variance |a_j|^2.
template <class T>
Vector<double> estimate_column_norms(Run& run, Index probes) {
  const Operator& A = run.op();
  Random random(2, A.range().rank());
  const double weight = 1 / std::sqrt(static_cast<double>(probes * reals_per_entry<T>));
  Vector<double> norms = Vector<double>::Zero(A.cols());
  Vector<T> sample(A.cols());
  for (Index probe = 0; probe < probes; ++probe) {
    run.apply_adjoint(random.normal_vector<T>(A.rows()), sample);
    for (Index j = 0; j < norms.size(); ++j) {
      norms[j] = std::hypot(norms[j], weight * std::abs(sample[j]));
    }
  }
  run.finite(A.domain().max_norm(norms));
  return norms;
}

template Vector<double> estimate_column_norms<double>(Run&, Index);
template Vector<double> estimate_column_norms<Complex>(Run&, Index);

}  // namespace sparsop::detail
