// Counts what this rank hands to MPI, FFTW's calls included, through MPI's profiling interface.
#pragma once

namespace sparsop::test {

struct Traffic {
  double reductions = 0;
  double reduction_bytes = 0;
  /// Calls that move entries of vectors, and the bytes in them that are for other ranks. An entry
  /// that goes to several counts once for each.
  double exchanges = 0;
  double exchange_bytes = 0;

  Traffic operator-(const Traffic& before) const {
    return {reductions - before.reductions, reduction_bytes - before.reduction_bytes,
            exchanges - before.exchanges, exchange_bytes - before.exchange_bytes};
  }
};

Traffic traffic_so_far();

}  // namespace sparsop::test
