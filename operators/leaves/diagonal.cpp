#include <sparsop/operators/leaves/diagonal.hpp>

namespace sparsop {

template <Scalar S>
Diagonal<S>::Diagonal(Vector<S> entries) {
  detail::require_finite<S>("diag: the diagonal", detail::block_of(entries));
  if (entries.size() == 0) {
    structure_ = Structure::unitary();
  } else {
    const Vector<double> moduli =
        entries.template cast<detail::InPrecision<S, double>>().cwiseAbs();
    const double largest = moduli.maxCoeff();
    structure_.norm_bound = largest;
    if (moduli.minCoeff() == largest) {
      structure_.row_gram = structure_.column_gram = largest * largest;
    }
  }
  entries_ = std::make_shared<const detail::Stored<Vector, S>>(std::move(entries));
}

#define SPARSOP_INSTANTIATE(S) template Diagonal<S>::Diagonal(Vector<S>);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
