#pragma once

#include <string_view>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// Whether it has a leaf of the user's that does not vouch for its adjoint.
inline bool needs_adjoint_check(const Operator& A) { return !Access::signature(A).tested_adjoint; }

/// What two products with random vectors x and y show.
struct OperatorProbe {
  /// The relative error in A'y. It is not finite if a product is not.
  double adjoint_error = 0;
  /// |Ax| / |x| and |A'y| / |y|
  double forward_gain = 0;
  double backward_gain = 0;

  bool refutes(const Structure& claims) const;
};

OperatorProbe probe_operator(const Operator& A, bool on_complex_vectors);

/// Every certificate rests on A'y, so this refuses an adjoint that is wrong.
OperatorProbe check_adjoint(std::string_view who, const Operator& A, bool on_complex_vectors);

/// The same map, with no claim that a solver could take a shortcut by.
Operator without_claims(const Operator& A);

}  // namespace sparsop::detail
