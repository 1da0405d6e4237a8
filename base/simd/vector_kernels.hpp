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

/// A smoothed count of the degrees of freedom (Thresholded::freedom) that a soft threshold leaves.
/// The jump at the threshold is spread over 10% to either side, so that the count is continuous in
/// x. `decline` is -d freedom / d log(threshold).
struct DegreesOfFreedom {
  double freedom = 0;
  double decline = 0;

  void operator+=(const DegreesOfFreedom& more) {
    freedom += more.freedom;
    decline += more.decline;
  }
};

/// Measures of a vector after thresholding.
struct Thresholded {
  double one_norm = 0;
  /// The degrees of freedom: the trace of the thresholding's Jacobian, divided by 2 for complex x.
  /// For real x and a soft threshold, it is the number of nonzeros.
  double freedom = 0;

  void operator+=(const Thresholded& more) {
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
struct CountAndSum {
  Index count = 0;
  double sum = 0;
};

/// The moduli between two bounds, and the moduli above both.
struct Partition {
  CountAndSum between;
  CountAndSum above;
};

/// Entries that `partition` may write past the last that it keeps.
inline constexpr Index partition_padding = 32;

template <Scalar T>
struct VectorKernels {
  /// Re <x, y>
  double (*dot)(const T* x, const T* y, Index n);
  Moduli (*moduli)(const T* x, Index n);
  /// Packs the moduli with 0 <= low < |x| <= high into `kept`, which may be x itself.
  Partition (*partition)(const T* x, Index n, double low, double high, double* kept);
  /// Soft thresholding: lowers each modulus by `amount`, to no less than zero. y may be x.
  Thresholded (*shrink)(const T* x, Index n, double amount, T* y);
  /// The nonnegative garrote, which spares large entries: lowers |x| by amount^2 / |x|.
  Thresholded (*garrote)(const T* x, Index n, double amount, T* y);
  /// The threshold must be above zero.
  DegreesOfFreedom (*degrees_of_freedom)(const T* x, Index n, double threshold);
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
Thresholded shared_shrink(const T* x, Index n, double amount, T* y);
template <Scalar T>
Thresholded shared_garrote(const T* x, Index n, double amount, T* y);
template <Scalar T>
DegreesOfFreedom shared_degrees_of_freedom(const T* x, Index n, double threshold);

}  // namespace sparsop::detail
