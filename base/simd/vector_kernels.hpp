// Passes over one contiguous vector, in the widest instruction set that the processor has.
// Sums are accumulated in double precision whatever T is.
#pragma once

#include <algorithm>
#include <span>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

struct Moduli {
  double sum = 0;
  double largest = 0;

  void operator+=(const Moduli& more) {
    sum += more.sum;
    largest = std::max(largest, more.largest);
  }
};

/// A smoothed count of the degrees of freedom (Shrunk::freedom) that a soft threshold leaves. The
/// jump at the threshold is spread over 10% to either side, so that the count is continuous in x.
/// `decline` is -d freedom / d log(threshold).
struct Census {
  double freedom = 0;
  double decline = 0;

  void operator+=(const Census& more) {
    freedom += more.freedom;
    decline += more.decline;
  }
};

/// Measures of a vector after thresholding.
struct Shrunk {
  double one_norm = 0;
  /// The degrees of freedom: the trace of the thresholding's Jacobian, divided by 2 for complex x.
  /// For real x and a soft threshold, it is the number of nonzeros.
  double freedom = 0;

  void operator+=(const Shrunk& more) {
    one_norm += more.one_norm;
    freedom += more.freedom;
  }
};

/// A term of a sum of vectors.
template <Scalar T>
struct Tap {
  const T* source;
  T weight;
};

/// The count and the sum of a subset of the moduli |x[i]|.
struct Survivors {
  Index count = 0;
  double sum = 0;
};

/// The moduli between two bounds, and the moduli above both.
struct Sifted {
  Survivors between;
  Survivors above;
};

/// Entries that `sift` may write past the last that it keeps.
inline constexpr Index survivor_padding = 32;

template <Scalar T>
struct VectorKernels {
  /// Re <x, y>
  double (*dot)(const T* x, const T* y, Index n);
  Moduli (*moduli)(const T* x, Index n);
  /// Packs the moduli with 0 <= low < |x| <= high into `kept`, which may be x itself.
  Sifted (*sift)(const T* x, Index n, double low, double high, double* kept);
  /// Soft thresholding: lowers each modulus by `amount`, to no less than zero. y may be x.
  Shrunk (*shrink)(const T* x, Index n, double amount, T* y);
  /// The nonnegative garrote, which spares large entries: lowers |x| by amount^2 / |x|.
  Shrunk (*garrote)(const T* x, Index n, double amount, T* y);
  /// The threshold must be above zero.
  Census (*census)(const T* x, Index n, double threshold);
  /// y[i] = the sum of weight * source[i], for the reals first <= i < end. y may be a source.
  void (*combine)(std::span<const Tap<RealOf<T>>> taps, Index first, Index end, RealOf<T>* y);
  /// As `combine`, for the entries first <= i < end and weights that may be complex.
  void (*combine_entries)(std::span<const Tap<T>> taps, Index first, Index end, T* y);
};

template <Scalar T>
const VectorKernels<T>& vector_kernels();

// The passes above, shared among threads where the vector is long.
template <Scalar T>
double shared_dot(const T* x, const T* y, Index n);
template <Scalar T>
Moduli shared_moduli(const T* x, Index n);
template <Scalar T>
Shrunk shared_shrink(const T* x, Index n, double amount, T* y);
template <Scalar T>
Shrunk shared_garrote(const T* x, Index n, double amount, T* y);
template <Scalar T>
Census shared_census(const T* x, Index n, double threshold);

}  // namespace sparsop::detail
