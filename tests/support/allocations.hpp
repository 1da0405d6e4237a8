#pragma once

#include <cstddef>

namespace sparsop::test {

/// How often this program's own code, Eigen included, has asked for heap memory. What FFTW and
/// OpenBLAS do inside their shared libraries is not counted.
std::size_t allocation_count();

/// The allocations in a call of `work` that follows a first one.
template <class Work>
std::size_t steady_allocations(const Work& work) {
  work();
  const std::size_t before = allocation_count();
  work();
  return allocation_count() - before;
}

}  // namespace sparsop::test
