// Ownership of FFTW plans.
#pragma once

#include <memory>
#include <mutex>

#include <sparsop/base/shape.hpp>
#include <sparsop/base/threads.hpp>

namespace sparsop::detail {

/// FFTW's planner is not thread-safe, and destroying a plan goes through it too.
std::mutex& planner_mutex();

/// The sign of the exponent: forward is exp(-2 pi i jk / n). Neither direction is normalised.
enum class Direction : char { forward, backward };

/// A real transform takes n reals to the first n/2 + 1 frequencies, or back.
enum class Samples : char { complex, real };

/// Transforms of `count` signals at once, from one 64-byte aligned array to another. The input may
/// be overwritten. Any number of threads may execute a plan.
template <RealScalar Real>
class FftwPlan {
 public:
  /// Signals lie end to end, but for `padding` entries after each.
  FftwPlan(Samples samples, Index n, Index count, Index padding = 0)
      : FftwPlan(samples, Shape{n}, count, padding) {}
  /// One transform along all the axes of an array. A real one halves the first axis.
  FftwPlan(Samples samples, const Shape& shape) : FftwPlan(samples, shape, 1, 0) {}

  /// Complex arrays are passed as interleaved reals.
  void execute(Direction direction, Real* in, Real* out) const;

 private:
  FftwPlan(Samples samples, const Shape& shape, Index count, Index padding);

  struct Destroy {
    void operator()(void* plan) const;
  };

  Samples samples_;
  std::unique_ptr<void, Destroy> forward_;
  std::unique_ptr<void, Destroy> backward_;
};

/// The least length from n on with no prime factor above 7, which FFTW transforms quickly.
Index smooth_length(Index n);

/// How many signals of length n are transformed together: as many as stay in cache.
Index batch_size(Index n);

/// The cost of one point of a short transform, in the units of least_shared_work.
inline constexpr Index fft_weight = 8;

/// Calls body(first, count) over the columns, where count is batch_size(n) or 1. Threads may share
/// the calls, unless the caller gives them no weight because they write to the same entries.
template <class Body>
void for_each_batch(Index n, Index columns, const Body& body, Index weight = fft_weight) {
  const Index batch = batch_size(n);
  for_each_range(columns / batch, weight * n * batch, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i) body(i * batch, batch);
  });
  for (Index j = columns - (columns % batch); j < columns; ++j) body(j, Index{1});
}

}  // namespace sparsop::detail
