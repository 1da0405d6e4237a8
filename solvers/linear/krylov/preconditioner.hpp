#pragma once

#include <optional>

#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// The user's operator M on the unknowns, or the identity.
class Preconditioner {
 public:
  /// For vectors with the scalar of b.
  Preconditioner(const Run& run, std::optional<Operator> M, const WorkVector& b);
  explicit operator bool() const { return M_.has_value(); }

  /// M x and M'x, valid until the next call. Without an operator the result is x itself.
  const WorkVector& apply(const WorkVector& x);
  const WorkVector& apply_adjoint(const WorkVector& x);
  /// Empty without an operator.
  LinearMap map() const;

 private:
  std::optional<Operator> M_;
  WorkVector result_;
};

}  // namespace sparsop::detail
