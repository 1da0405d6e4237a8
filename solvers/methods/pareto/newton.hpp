#pragma once

namespace sparsop {

/// When root finding ends a subproblem and takes a Newton step on tau.
struct NewtonParameters {
  /// It steps from |r| once an iteration changes that by less than this share of |r| - sigma. With
  /// 0 it never does, and so never passes the root.
  double settling = 0.002;
  /// It steps from the dual bound once that step is known to this relative accuracy.
  double newton_accuracy = 0.1;
};

}  // namespace sparsop
