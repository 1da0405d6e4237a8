#include <algorithm>
#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/io/entries.hpp>

namespace sparsop::io::detail {

Index entries_that_fit(std::string_view what, const Shape& shape, EntryKind kind) {
  const Index count = sparsop::detail::entry_count(what, shape);
  require(std::ranges::max(shape) <= Index{1} << 53, "the size {} is too large",
          sparsop::detail::shape_text(shape));
  const int bytes = (kind.is_single ? 4 : 8) * (kind.is_complex ? 2 : 1);
  // A mask is read as floats, and held as doubles.
  sparsop::detail::require_memory(what, static_cast<double>(count) * (kind.is_mask ? 12 : bytes));
  return count;
}

Array as_mask(const Array& values) {
  Vector<bool> truths(values.size());
  values.visit_stored([&](const auto& entries) {
    for (Index k = 0; k < truths.size(); ++k) truths[k] = std::real(entries(k)) != 0;
  });
  return Array(truths).reshaped(values.shape());
}

std::vector<Index> as_indices(std::string_view what, const Array& values) {
  std::vector<Index> indices;
  indices.reserve(values.size());
  for (const double value : values.vector()) {
    require(value == std::floor(value) && std::abs(value) < 0x1p40, "'{}' holds {}", what, value);
    indices.push_back(static_cast<Index>(value));
  }
  return indices;
}

}  // namespace sparsop::io::detail
