#include <algorithm>
#include <cmath>

#include <sparsop/operators/leaves/restriction.hpp>

namespace sparsop {

Restriction::Restriction(Index n, IndexList kept)
    : n_(n), kept_(std::make_shared<const IndexList>(std::move(kept))) {
  require(n >= 0, "restriction: the length {} is negative", n);
  for (const Index index : kept_->indices()) {
    require(index >= 0 && index < n, "restriction: index {} is outside 0 to {}", index, n - 1);
  }

  // A'A is diagonal, and holds the number of times that each entry is kept.
  std::vector<Index> sorted = kept_->indices();
  std::ranges::sort(sorted);
  Index most = 0;
  Index run = 0;
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    run = k > 0 && sorted[k] == sorted[k - 1] ? run + 1 : 1;
    most = std::max(most, run);
  }
  structure_.norm_bound = std::sqrt(static_cast<double>(most));
  if (most <= 1) structure_.row_gram = 1;
  if (n > 0 && rows() % n == 0 && rows() / n == most) {
    structure_.column_gram = static_cast<double>(most);
  }
}

}  // namespace sparsop
