// oneTBB rather than OpenMP: where another program holds a core, the caller does that core's share
// itself, while OpenMP waits for it at a barrier.
#include <atomic>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <utility>

#include <cblas.h>

#include <sparsop/base/address_space.hpp>
#include <sparsop/base/error.hpp>
#include <sparsop/base/threads.hpp>

namespace sparsop {
namespace {

std::atomic<int>& thread_cap() {
  static std::atomic<int> cap = openblas_get_num_threads();
  return cap;
}

thread_local bool is_in_shared_loop = false;

struct SharedLoop {
  SharedLoop() { is_in_shared_loop = true; }
  ~SharedLoop() { is_in_shared_loop = false; }
  SharedLoop(const SharedLoop&) = delete;
  SharedLoop& operator=(const SharedLoop&) = delete;
};

/// Each thread of OpenBLAS maps a buffer when it starts. If the mapping fails, the thread retries
/// for ever, and the program hangs at its exit. So OpenBLAS gets no more threads than there are
/// cores, and no more new ones than fit in half of the memory that can be allocated.
int affordable_blas_threads(int wanted) {
  constexpr double bytes_of_a_thread = 144 * 0x1p20;
  static std::atomic<int> most_so_far = 1;
  const int started = std::max(most_so_far.load(), openblas_get_num_threads());
  int count = std::min(wanted, std::max(started, openblas_get_num_procs()));
  while (count > started && !detail::can_allocate(2 * (count - started) * bytes_of_a_thread)) {
    --count;
  }
  most_so_far = std::max(started, count);
  return count;
}

}  // namespace

void set_max_threads(int count) {
  require(count >= 1, "the number of threads must be at least 1, got {}", count);
  thread_cap() = count;
  openblas_set_num_threads(affordable_blas_threads(count));
}

int max_threads() { return thread_cap(); }

bool detail::is_worth_sharing(Index work) {
  return work >= least_shared_work && !is_in_shared_loop && max_threads() > 1;
}

void detail::share(Index count, const std::function<void(Index, Index)>& body) {
  const auto threads =
      std::min<Index>({count, max_threads(), tbb::this_task_arena::max_concurrency()});
  tbb::parallel_for(
      Index{0}, threads,
      [&](Index i) {
        const SharedLoop inside;
        body(count * i / threads, count * (i + 1) / threads);
      },
      tbb::static_partitioner());
}

}  // namespace sparsop
