#pragma once

#include <string_view>

#include <sparsop/base/array.hpp>
#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

enum class Recoverable : char { no, yes, undecided };

std::string_view to_string(Recoverable verdict);

/// x0 is the only solution of basis pursuit with b = A x0 exactly when its columns are independent
/// and some y has A'y = sign(x0) on the support and |A'y| < 1 off it (Fuchs, 2004).
struct Recoverability : Outcome {
  Recoverable verdict = Recoverable::undecided;
  /// Bounds on the least possible max |A'y| off the support. Both are infinite if the columns are
  /// dependent.
  double lowest_correlation = 0;
  double correlation = 0;
  /// The y that gives `correlation`. It is the proof of a `yes`.
  Array y;
};

/// Decides it, with a product for each nonzero of x0 and, unless the shortest y settles it, up to
/// three solves of rising accuracy. Within the tolerance of 1, by default 1e-6, the answer is `no`:
/// x0 is then one of many solutions, or as good as that. Under a budget it may be `undecided`.
Recoverability recoverability(const Operator& A, const Array& x0, const Stopping& stop = {},
                              const Monitor& monitor = {});

}  // namespace sparsop
