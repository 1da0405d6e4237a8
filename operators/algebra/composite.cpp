#include <algorithm>
#include <utility>

#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop::detail {

Signature inherit(Signature signature, Parts parts) {
  signature.capabilities.takes_threads = true;
  signature.capabilities.stored_entries = 0;
  signature.tested_adjoint = true;
  double leaf_products = 0;
  for (const Part& part : parts) {
    leaf_products += part.signature.leaf_products;
    signature.tested_adjoint &= part.signature.tested_adjoint;
    signature.capabilities.takes_threads &= part.signature.capabilities.takes_threads;
    signature.capabilities.stored_entries += part.signature.capabilities.stored_entries;
    signature.is_complex |= part.signature.is_complex;
    signature.structure.real_linear |= part.structure().real_linear;
    signature.depth = std::max(signature.depth, part.signature.depth + 1);
  }
  signature.leaf_products = leaf_products * std::exchange(signature.repeats, 1);
  require(signature.depth <= max_depth,
          "an expression may be nested at most {} levels deep; collect the parts in a std::vector "
          "and combine them in one call",
          max_depth);
  signature.structure = completed(signature.structure);
  return signature;
}

std::optional<std::vector<PseudoInverse>> direct_pseudo_inverses(const OperatorList& operators) {
  std::vector<PseudoInverse> inverses;
  for (const Operator& op : operators) {
    std::optional<PseudoInverse> inverse = direct_pseudo_inverse(op);
    if (!inverse) return std::nullopt;
    inverses.push_back(std::move(*inverse));
  }
  return inverses;
}

std::optional<PseudoInverse> combined_pseudo_inverse(const OperatorList& parts,
                                                     Operator (*combine)(OperatorList)) {
  const auto inverses = direct_pseudo_inverses(parts);
  if (!inverses) return std::nullopt;
  OperatorList operators;
  for (const PseudoInverse& inverse : *inverses) operators.push_back(inverse.op);
  return PseudoInverse{combine(std::move(operators)),
                       std::ranges::all_of(*inverses, &PseudoInverse::independent_rows),
                       std::ranges::all_of(*inverses, &PseudoInverse::independent_columns)};
}

}  // namespace sparsop::detail
