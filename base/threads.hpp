// Sharing long loops among threads.
#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include <sparsop/base/types.hpp>

namespace sparsop {

/// Caps the threads of all work, for the whole process: sparsop's own and OpenBLAS's. Until then
/// both follow OpenBLAS, which reads OPENBLAS_NUM_THREADS and OMP_NUM_THREADS, or counts the cores.
void set_max_threads(int count);
int max_threads();

namespace detail {

/// Work is measured in doubles that a plain pass reads. Less than this is not worth waking a
/// thread.
inline constexpr Index least_shared_work = Index{1} << 18;

/// Whether threads should share a loop with this much work. A loop within a shared loop is never
/// shared.
bool is_worth_sharing(Index work);
/// Calls body(first, end) on a range of 0, ..., count - 1 for each thread.
void share(Index count, const std::function<void(Index, Index)>& body);

/// Calls body(first, end) on ranges that cover 0, ..., count - 1, where an item costs `weight`.
template <class Body>
void for_each_range(Index count, Index weight, const Body& body) {
  if (count > 1 && is_worth_sharing(count * weight)) {
    share(count, std::cref(body));
  } else {
    body(Index{0}, count);
  }
}

/// The sum of body(first, end) over ranges that cover 0, ..., count - 1. The ranges do not depend
/// on the number of threads, so neither does the rounding.
template <class Body>
auto sum_over_ranges(Index count, Index weight, const Body& body) {
  constexpr Index pieces = 32;
  if (count * weight < least_shared_work) return body(Index{0}, count);
  const Index length = 64 * (((count - 1) / (64 * pieces)) + 1);
  std::array<decltype(body(count, count)), pieces> sums{};
  for_each_range(pieces, length * weight, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i)
      sums[i] = body(std::min(i * length, count), std::min((i + 1) * length, count));
  });
  for (Index i = 1; i < pieces; ++i) sums[0] += sums[i];
  return sums[0];
}

}  // namespace detail
}  // namespace sparsop
