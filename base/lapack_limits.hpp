// LAPACK counts its workspace in 32 bits. A count that wraps round can pass LAPACK's own check, and
// the routine then writes past the end of its workspace.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include <sparsop/base/error.hpp>
#include <sparsop/base/types.hpp>

namespace sparsop::detail {

inline constexpr double most_lapack_workspace = std::numeric_limits<std::int32_t>::max();

/// Refuses a matrix that is too large for dgesdd or zgesdd.
inline void require_svd_fits_lapack(Index rows, Index cols, bool is_complex, bool with_vectors) {
  const auto k = static_cast<double>(std::min(rows, cols));
  const auto n = static_cast<double>(std::max(rows, cols));
  // Where the long side is at least 11/6 of the short one, LAPACK starts with a QR factorisation,
  // and needs room for its triangle.
  double workspace = ((6 * n < (11 * k) - 6 ? 3 : 4) * k * k) + (7 * k);
  if (is_complex) workspace = k * std::max((5 * k) + 7, (2 * (n + k)) + 1);
  require(std::max(n, with_vectors ? workspace : 0) <= most_lapack_workspace,
          "the SVD of a {} x {} matrix needs more workspace than LAPACK's 32-bit integers count",
          rows, cols);
}

/// Refuses a matrix that is too large for dsyevd or zheevd.
inline void require_eigenvectors_fit_lapack(Index order) {
  const auto n = static_cast<double>(order);
  require((2 * n * n) + (6 * n) + 1 <= most_lapack_workspace,
          "the eigenvectors of a {0} x {0} matrix need more workspace than LAPACK's 32-bit "
          "integers count",
          order);
}

}  // namespace sparsop::detail
