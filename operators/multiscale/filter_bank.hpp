// Periodic two-channel filter banks, repeated on the low-pass part along every axis of an array.
#pragma once

#include <array>

#include <sparsop/base/shape.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

struct FilterBank {
  /// Low-pass and high-pass, of the same even length.
  std::array<Vector<double>, 2> filters;
  /// Every length is a multiple of 2^levels.
  Shape shape;
  /// At least 1.
  Index levels;
};

/// With decimation. Orthogonal, for orthogonal filters.
Operator decimated_transform(FilterBank bank);

/// Without. `gain` is the constant of H'H + G'G = gain I.
Operator undecimated_transform(FilterBank bank, double gain);

}  // namespace sparsop::detail
