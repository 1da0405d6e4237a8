// The library has no use for this header. It keeps a macro that programs may rely on.
#pragma once

#include <sparsop/solvers/run/data.hpp>
#include <sparsop/solvers/run/options.hpp>

/// Instantiates the cycle of a method that works on a System<T>.
#define SPARSOP_INSTANTIATE_CYCLE(cycle, System)     \
  template void cycle(System<float>&);               \
  template void cycle(System<double>&);              \
  template void cycle(System<std::complex<float>>&); \
  template void cycle(System<Complex>&);
