#include <fstream>
#include <sys/mman.h>

#include "harness.hpp"

// segyio reads from a path, which here leads to a file in memory. The input is what follows the
// textual header.
SPARSOP_FUZZ_TARGET(bytes) {
  using namespace sparsop::io::detail;
  static const std::string path = fmt::format("/proc/self/fd/{}", memfd_create("segy", 0));
  std::ofstream(path, std::ios::binary) << std::string(3200, ' ') << bytes;
  for (const char* word : {"", "cube"}) {
    Source source{{path, word}, {}, {.warn = [](const std::string&) {}}};
    sparsop::test::is_accepted([&] { format_of({"a.sgy"}, Use::reading).decode(source); });
  }
}
