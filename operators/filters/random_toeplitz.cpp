#include <algorithm>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/filters/toeplitz.hpp>
#include <sparsop/operators/matrices/ensembles.hpp>

namespace sparsop {

Operator random_toeplitz(Distribution distribution, Index rows, Index cols,
                         const RandomToeplitzOptions& options) {
  detail::checked_size("random_toeplitz", {rows, cols});
  // The diagonal j - k takes draw (j - k) mod period.
  const Index period = options.circular ? std::max(rows, cols)
                                        : detail::checked_sum("random_toeplitz", rows, cols - 1);
  detail::require_room_for_table("random_toeplitz", static_cast<double>(period));
  const Vector<double> draws = stored_ensemble(distribution, period, 1, {options.seed}).entries();
  if (options.circular && rows == cols) return detail::circulant_of(draws, {options.normalized});
  Vector<double> first_row(cols);
  for (Index k = 0; k < cols; ++k) first_row[k] = draws[detail::wrapped(-k, period)];
  return detail::toeplitz_of(draws.head(rows), first_row, {options.normalized});
}

}  // namespace sparsop
