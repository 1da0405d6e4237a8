#include <sparsop/io/scanners/cfl.hpp>

#include "harness.hpp"

SPARSOP_FUZZ_TARGET(text) {
  using namespace sparsop;
  Shape shape;
  if (!test::is_accepted([&] { shape = io::detail::parse_cfl_header(text); })) return;
  if (io::detail::parse_cfl_header(io::detail::cfl_header(shape)) != shape) std::abort();
}
