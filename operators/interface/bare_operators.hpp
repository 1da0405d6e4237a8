// The identity and the product, for code that sees the interface but not the algebra.
#pragma once

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

Operator bare_identity(const Space& space);
Operator bare_product(const Operator& left, const Operator& right);

}  // namespace sparsop::detail
