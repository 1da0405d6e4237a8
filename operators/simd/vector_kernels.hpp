// Passes over one contiguous vector, in the widest instruction set that the processor has.
// Sums are accumulated in double precision whatever T is.
#pragma once

#include <sparsop/operators/base/types.hpp>

namespace sparsop::detail {

struct Moduli {
  double sum = 0;
  double largest = 0;
};

struct Survivors {
  Index count = 0;
  double sum = 0;
};

/// Entries that `keep_above` may write past its last survivor.
inline constexpr Index survivor_padding = 32;

template <Scalar T>
struct VectorKernels {
  /// Re <x, y>
  double (*dot)(const T* x, const T* y, Index n);
  Moduli (*moduli)(const T* x, Index n);
  /// Packs the moduli above a threshold >= 0 into `kept`, which may be x itself.
  Survivors (*keep_above)(const T* x, Index n, double threshold, double* kept);
  /// Soft thresholding: lowers each modulus by `amount`, to no less than zero.
  void (*shrink)(T* x, Index n, double amount);
};

template <Scalar T>
const VectorKernels<T>& vector_kernels();

}  // namespace sparsop::detail
