#include <sparsop/operators/algebra/adjoint.hpp>

namespace sparsop::detail {

std::optional<PseudoInverse> AdjointRule::pseudo_inverse(const OperatorList& children) {
  const std::optional<PseudoInverse> inverse = direct_pseudo_inverse(children[0]);
  if (!inverse) return std::nullopt;
  return PseudoInverse{.op = adjoint(inverse->op),
                       .independent_rows = inverse->independent_columns,
                       .independent_columns = inverse->independent_rows};
}

}  // namespace sparsop::detail
