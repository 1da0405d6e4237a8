#include <cstddef>
#include <sys/mman.h>

#include <sparsop/base/address_space.hpp>

namespace sparsop::detail {

bool can_allocate(double bytes) {
  if (bytes < 1) return true;
  if (bytes > 0x1p62) return false;
  const auto length = static_cast<std::size_t>(bytes);
  void* trial = mmap(nullptr, length, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (trial == MAP_FAILED) return false;
  munmap(trial, length);
  return true;
}

}  // namespace sparsop::detail
