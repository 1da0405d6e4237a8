// Applying an operator along one axis of an array.
#pragma once

#include <functional>

#include <sparsop/operators/base/types.hpp>

namespace sparsop::detail {

/// An array of inner x length x outer entries, the first index varying fastest, whose middle axis
/// an operator takes from `length_in` to `length_out`.
struct Axis {
  Index inner = 1;
  Index length_in = 0;
  Index length_out = 0;
  Index outer = 1;
};

/// Built from std::cref of a lambda, which never allocates.
template <class T>
using BlockKernel = std::function<void(InBlock<T>, OutBlock<T>)>;

/// Hands the kernel the array's fibres along the axis as columns, many at a time.
template <Scalar T>
void apply_along(const Axis& axis, const BlockKernel<T>& kernel, const T* x, T* y);

}  // namespace sparsop::detail
