#include <algorithm>
#include <fstream>
#include <sys/resource.h>
#include <sys/sysinfo.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/memory.hpp>

namespace sparsop::detail {
namespace {

/// The least of the machine's memory, a container's share of it, and the process's own limits.
double memory_limit() {
  struct sysinfo machine{};
  sysinfo(&machine);
  double limit = static_cast<double>(machine.totalram + machine.totalswap) * machine.mem_unit;
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double share = 0; std::ifstream(path) >> share) limit = std::min(limit, share);
  }
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit own{}; getrlimit(resource, &own) == 0)
      limit = std::min(limit, static_cast<double>(own.rlim_cur));
  }
  return limit;
}

}  // namespace

void require_memory(std::string_view what, double bytes) {
  constexpr double not_worth_asking = 0x1p26;
  if (!(bytes >= not_worth_asking)) return;
  const double limit = memory_limit();
  require(bytes <= limit,
          "{} is too large for the memory: it needs at least {:.3g} GB, and there are {:.3g}", what,
          bytes / 1e9, limit / 1e9);
}

}  // namespace sparsop::detail
