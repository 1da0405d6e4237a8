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

/// The transform with decimation. It is orthogonal if the filters are.
Operator decimated_transform(FilterBank bank);

/// The transform without decimation. The filters satisfy H'H + G'G = gain I.
Operator undecimated_transform(FilterBank bank, double gain);

}  // namespace sparsop::detail
