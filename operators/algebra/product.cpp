#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>

namespace sparsop {
namespace detail {

Structure multiplied_structure(Parts parts) {
  Structure claims = Structure::unitary();
  claims.identity = true;
  for (const Part& part : parts) {
    const Structure& factor = part.structure();
    if (factor.norm_bound == 0) return {.row_gram = 0, .column_gram = 0, .norm_bound = 0};
    claims.row_gram = gram_product(claims.row_gram, factor.row_gram);
    claims.column_gram = gram_product(claims.column_gram, factor.column_gram);
    claims.norm_bound = bound_product(claims.norm_bound, factor.norm_bound);
    claims.identity = claims.identity && factor.identity;
  }
  return claims;
}

Signature ProductRule::prepare(Parts parts) {
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    const Part& left = parts[i];
    const Part& right = parts[i + 1];
    const Space& taken = left.signature.domain;
    const Space& given = right.signature.range;
    if (taken.reducer() != given.reducer()) {
      fail("product: {} and {} are not distributed over the same ranks; see mpi::block_diag",
           left.name(), right.name());
    }
    const Index cols = taken.total();
    if (const Index rows = given.total(); rows != cols) {
      fail("product: {} has {} columns{} but {} has {} rows{}", left.name(), cols,
           shape_note(taken), right.name(), rows, shape_note(given));
    }
    Joint& joint = joints_.emplace_back(Joint{left.cols(), right.rows()});
    if (taken.reducer()) joint.regrouping = taken.reducer()->regrouping(taken, given);
    regroups_ = regroups_ || joint.regrouping;
    widest_ = std::max({widest_, left.cols(), right.rows()});
  }
  return {.range = parts.front().signature.range,
          .domain = parts.back().signature.domain,
          .structure = multiplied_structure(parts)};
}

Notation ProductRule::notation() {
  return {.label = "product",
          .separator = " * ",
          .binding = Binding::product,
          .children_binding = Binding::product};
}

// pinv(B C) = pinv(C) pinv(B) is false in general. It holds if B has orthonormal columns, or C has
// orthonormal rows, or B has independent columns and C independent rows (Greville, 1966).
std::optional<PseudoInverse> ProductRule::pseudo_inverse(const OperatorList& factors) {
  const auto inverses = direct_pseudo_inverses(factors);
  if (!inverses) return std::nullopt;
  bool orthonormal_columns = true;
  bool independent_columns = true;
  bool independent_rows = true;
  OperatorList reversed;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const PseudoInverse& inverse = (*inverses)[i];
    const Structure& claims = factors[i].structure();
    const bool reverses = orthonormal_columns || claims.row_gram.value_or(0) > 0 ||
                          (independent_columns && inverse.independent_rows);
    if (!reverses) return std::nullopt;
    orthonormal_columns = orthonormal_columns && claims.column_gram.value_or(0) > 0;
    independent_columns = independent_columns && inverse.independent_columns;
    independent_rows = independent_rows && inverse.independent_rows;
    reversed.push_back(inverse.op);
  }
  std::ranges::reverse(reversed);
  return PseudoInverse{product(std::move(reversed)), independent_rows, independent_columns};
}

}  // namespace detail

Operator product(std::vector<Operator> factors) {
  return detail::Composite(detail::ProductRule(), std::move(factors));
}

}  // namespace sparsop
