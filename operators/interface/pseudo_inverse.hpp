#pragma once

#include <optional>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {

/// The pseudo-inverse of A, if its structure gives one without iteration: from AA' = cI or
/// A'A = cI, from a leaf's own pseudo_inverse(), or from those of a combination's parts. An
/// explicit matrix is factored now. `pinv` and `inv` start here.
std::optional<PseudoInverse> direct_pseudo_inverse(const Operator& A);

namespace detail {
/// factor A', for a factor >= 0. It serves code that sees the interface but not the algebra.
Operator scaled_adjoint(std::string name, const Operator& A, double factor);
}  // namespace detail

}  // namespace sparsop
