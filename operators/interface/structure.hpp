#pragma once

#include <limits>
#include <optional>

namespace sparsop {

/// What is known about an operator A without applying it. Solvers rely on these claims, so each
/// must be exact; an absent claim says nothing.
struct Structure {
  /// c such that A A' = c I.
  std::optional<double> row_gram{};
  /// c such that A' A = c I.
  std::optional<double> column_gram{};
  /// An upper bound on the spectral norm.
  double norm_bound = std::numeric_limits<double>::infinity();
  /// A = I.
  bool identity = false;
  /// A is linear over the reals only, as taking the real part is. Its adjoint is the one for the
  /// inner product Re <x, y>.
  bool real_linear = false;

  static Structure unitary() { return {.row_gram = 1, .column_gram = 1, .norm_bound = 1}; }
};

}  // namespace sparsop
