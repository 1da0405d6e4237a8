#include <algorithm>

#include <sparsop/operators/algebra/composite.hpp>

namespace sparsop::detail {

Signature inherit(Signature signature, Parts parts) {
  for (const Part& part : parts) {
    signature.is_complex |= part.signature.is_complex;
    signature.structure.real_linear |= part.structure().real_linear;
    signature.depth = std::max(signature.depth, part.signature.depth + 1);
  }
  require(signature.depth <= max_depth,
          "an expression may be nested at most {} levels deep; collect the parts in a std::vector "
          "and combine them in one call",
          max_depth);
  signature.structure = completed(signature.structure);
  return signature;
}

}  // namespace sparsop::detail
