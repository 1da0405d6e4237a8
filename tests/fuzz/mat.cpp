// The variables of a MAT file of version 5 or 7, after its header.
#include <sparsop/io/matlab/versions.hpp>

#include "harness.hpp"

SPARSOP_FUZZ_TARGET(bytes) {
  namespace detail = sparsop::io::detail;
  std::istringstream file(std::string(126, ' ').append("IM").append(bytes));
  for (const char* variable : {"", "s.x", "s.x.y"}) {
    file.clear();
    sparsop::test::is_accepted(
        [&] { detail::read_mat_variable(*detail::mat5_reader(file), {"a.mat", variable}); });
  }
}
