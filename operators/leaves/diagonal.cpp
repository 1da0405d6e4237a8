#include <algorithm>

#include <sparsop/operators/leaves/diagonal.hpp>

namespace sparsop {

template <Scalar S>
Diagonal<S>::Diagonal(Vector<S> entries, std::string name, const Shape& shape)
    : space_(shape.empty() ? Space(entries.size()) : Space::shaped(shape)),
      name_(name.empty() ? fmt::format("diag({})", entries.size()) : std::move(name)) {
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

template <Scalar S>
std::optional<PseudoInverse> Diagonal<S>::pseudo_inverse() const {
  using Wide = detail::InPrecision<S, double>;
  Vector<Wide> reciprocals = entries<double>();
  bool invertible = true;
  for (Wide& entry : reciprocals) {
    invertible = invertible && entry != 0.0;
    if (entry != 0.0) entry = 1.0 / entry;
  }
  return PseudoInverse{Diagonal<Wide>(std::move(reciprocals), {}, space_.shape()), invertible,
                       invertible};
}

#define SPARSOP_INSTANTIATE(S)                                          \
  template Diagonal<S>::Diagonal(Vector<S>, std::string, const Shape&); \
  template std::optional<PseudoInverse> Diagonal<S>::pseudo_inverse() const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

Shape detail::diagonal_shape(Shape entries) {
  const bool is_vector = entries.size() == 2 && std::min(entries[0], entries[1]) <= 1;
  return is_vector ? Shape() : std::move(entries);
}

Operator diag(const Array& entries) {
  const Shape shape = detail::diagonal_shape(entries.shape());
  if (entries.is_complex()) return Diagonal<Complex>(entries.vector<Complex>(), {}, shape);
  return Diagonal<double>(entries.vector(), {}, shape);
}

}  // namespace sparsop
