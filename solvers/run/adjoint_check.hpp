#pragma once

#include <string_view>

#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/run/claim_check.hpp>

namespace sparsop::detail {

/// Whether it has a leaf of the user's that does not vouch for its adjoint.
inline bool needs_adjoint_check(const Operator& A) { return !Access::signature(A).tested_adjoint; }

/// Every certificate rests on A'y, so this refuses an adjoint that is wrong. It takes two products
/// with random vectors, and returns their gains.
Gains check_adjoint(std::string_view who, const Operator& A, bool on_complex_vectors);

/// Whether the same two products are finite.
bool has_finite_products(const Operator& A);

}  // namespace sparsop::detail
