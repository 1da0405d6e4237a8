#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include <sparsop/base/error.hpp>
#include <sparsop/base/scratch.hpp>
#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/solvers/objective/gauges/one_norm.hpp>

namespace sparsop {
namespace {

using detail::vector_kernels;

constexpr double no_bound = std::numeric_limits<double>::infinity();

// The root t of f(t) = sum max(|x[i]| - t, 0) - radius, if it lies between the two bounds, and
// otherwise a value outside them.
//
// f is convex and piecewise linear, so Newton's method from the left ends at the root exactly
// (Michelot, 1986). Only the moduli above an iterate, the survivors, are needed again. In each step
// the ratios of new to old survivors and of new to old f add up to at most 1. So a step halves the
// survivors or else halves f, and a double can be halved only so often. The work is O(n).
template <Scalar T>
double root_between(const Space& space, const T* x, Index n, double radius, double low,
                    double high) {
  const Scratch<double> kept(n + detail::partition_padding);
  auto [between, above] = vector_kernels<T>().partition(x, n, low, high, kept.data());
  for (bool is_first = true;; is_first = false) {
    std::array totals{between.sum + above.sum, static_cast<double>(between.count + above.count)};
    space.sum(totals);
    const auto [sum, count] = totals;
    const double next = count > 0 ? (sum - radius) / count : -no_bound;
    if (!(next > low)) return is_first ? next : low;
    low = next;
    between = vector_kernels<double>()
                  .partition(kept.data(), between.count, low, no_bound, kept.data())
                  .between;
  }
}

template <Scalar T>
double threshold_of_all(const Space& space, const T* x, Index n, double radius) {
  const detail::Moduli moduli = detail::shared_moduli(x, n);
  std::array totals{moduli.sum, static_cast<double>(n)};
  space.sum(totals);
  const auto [sum, count] = totals;
  if (!(sum > radius)) return 0;
  // The largest entry alone gives a second point to the left of the root.
  const double low = std::max((sum - radius) / count, space.max(moduli.largest) - radius);
  return std::max(low, root_between(space, x, n, radius, low, no_bound));
}

/// In a long vector, a sample brackets the root, and one pass collects the few moduli inside the
/// bracket. Returns nothing if the sample was misleading.
template <Scalar T>
std::optional<double> threshold_by_sampling(const Space& space, const T* x, Index n,
                                            double radius) {
  constexpr Index samples = 2048;
  if (n < 32 * samples || space.reducer()) return std::nullopt;
  const Scratch<double> storage(samples);
  Out<double> sample = storage.vector();
  // The offsets vary, so that a periodic x does not bias the sample.
  for (Index i = 0; i < samples; ++i) sample[i] = std::abs(x[(i * (n / samples)) + (i * i % 31)]);
  const auto root_for = [&](double share) {
    return threshold_of_all(Space(samples), sample.data(), samples, share);
  };

  const double share = radius * samples / static_cast<double>(n);
  const double sampling_error = 3 * (sample.array() - root_for(share)).max(0).matrix().norm();
  const double low = root_for(share + sampling_error);
  const double high = sampling_error < share ? root_for(share - sampling_error) : no_bound;
  const double root = root_between(space, x, n, radius, low, high);
  if (low == 0 && root <= 0) return 0;
  return root >= low && root <= high ? std::optional(root) : std::nullopt;
}

}  // namespace

template <class T>
void OneNorm::project(const Space& space, Out<T> x, double radius) {
  prox(space, x, threshold<T>(space, {x.data(), x.size()}, radius));
}

template <class T>
double OneNorm::threshold(const Space& space, In<T> x, double radius) {
  require(radius >= 0, "one-norm projection: the radius must be at least 0, got {}", radius);
  const std::optional<double> sampled =
      radius > 0 ? threshold_by_sampling(space, x.data(), x.size(), radius) : std::nullopt;
  return sampled ? *sampled : threshold_of_all(space, x.data(), x.size(), radius);
}

template <class T>
void OneNorm::prox(const Space& /*space*/, Out<T> x, double step) {
  require(step >= 0, "soft thresholding: the threshold must be at least 0, got {}", step);
  if (step > 0) detail::shared_shrink(x.data(), x.size(), step, x.data());
}

template <class T>
void OneNorm::clip(const Space& /*space*/, Out<T> x, double radius) {
  require(radius >= 0, "clipping: the radius must be at least 0, got {}", radius);
  if constexpr (RealScalar<T>) {
    const auto bound = static_cast<T>(radius);
    x = x.cwiseMin(bound).cwiseMax(-bound);
  } else {
    for (T& entry : x) {
      const double modulus = std::sqrt(std::norm(Complex(entry)));
      if (modulus > radius) entry *= static_cast<RealOf<T>>(radius / modulus);
    }
  }
}

#define SPARSOP_INSTANTIATE(T)                                        \
  template void OneNorm::clip<T>(const Space&, Out<T>, double);       \
  template void OneNorm::project<T>(const Space&, Out<T>, double);    \
  template double OneNorm::threshold<T>(const Space&, In<T>, double); \
  template void OneNorm::prox<T>(const Space&, Out<T>, double);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
