#include <algorithm>

#include <sparsop/base/error.hpp>
#include <sparsop/base/index_list.hpp>
#include <sparsop/base/memory.hpp>

namespace sparsop {

Index IndexList::extent() const {
  if (indices_.empty()) return 0;
  return detail::checked_sum("an index list", std::max<Index>(std::ranges::max(indices_), 0), 1);
}

void IndexList::require_within(std::string_view who, Index n) const {
  require(n >= 0, "{}: the length {} is negative", who, n);
  require(mask_length_ <= n, "{}: a mask of {} entries is longer than the {} that there are", who,
          mask_length_, n);
  for (const Index index : indices_) {
    require(index >= 0 && index < n, "{}: index {} is outside 0 to {}", who, index, n - 1);
  }
}

IndexList slice(Index first, Index stop, Index step) {
  require(step != 0, "slice: the step is 0");
  require(first >= -1 && stop >= -1, "slice: {} to {} has negative indices", first, stop);
  const Index span = step > 0 ? stop - first : first - stop;
  const Index count = span > 0 ? std::abs((span - 1) / step) + 1 : 0;
  detail::require_memory("the slice", 8 * static_cast<double>(count));
  std::vector<Index> indices(count);
  for (Index k = 0; k < std::ssize(indices); ++k) indices[k] = first + (k * step);
  return indices;
}

IndexList detail::complement(std::string_view who, const IndexList& list, Index n) {
  list.require_within(who, n);
  require_memory(fmt::format("{}: the list of the other indices", who), 8 * static_cast<double>(n));
  std::vector<bool> kept(n, true);
  for (const Index index : list.indices()) kept[index] = false;
  return kept;
}

}  // namespace sparsop
