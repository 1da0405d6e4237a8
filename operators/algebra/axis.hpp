// Applying an operator along one axis of an array.
#pragma once

#include <functional>

#include <sparsop/base/shape.hpp>

namespace sparsop::detail {

/// Built from std::cref of a lambda, which never allocates.
template <class T>
using BlockKernel = std::function<void(InBlock<T>, OutBlock<T>)>;

/// Hands the kernel the array's fibres along the axis as columns, many at a time, and from
/// several threads if it takes them.
template <class T>
void apply_along(const Axis& axis, const BlockKernel<T>& kernel, const T* x, T* y,
                 bool takes_threads = false);

}  // namespace sparsop::detail
