// Asking ahead for libraries that cannot fail: FFTW aborts without memory, and OpenBLAS waits.
#pragma once

namespace sparsop::detail {

/// Whether so many more bytes could be allocated now. It touches none of them.
bool can_allocate(double bytes);

}  // namespace sparsop::detail
