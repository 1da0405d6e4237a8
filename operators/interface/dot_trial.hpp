#pragma once

#include <sparsop/base/random.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// One trial of the dot test, on an x and a y of normal entries.
struct DotTrial {
  /// |Re <Ax, y> - Re <x, A'y>|. For random complex vectors this tests the imaginary parts too, and
  /// it is the right test for a map that is linear only over the reals.
  double mismatch = 0;
  double norm_x = 0;
  double norm_y = 0;
  double norm_Ax = 0;
  double norm_At_y = 0;
};

/// Two products, in double precision.
DotTrial dot_trial(const Operator& A, bool on_complex_vectors, Random& random);

}  // namespace sparsop::detail
