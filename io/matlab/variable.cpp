#include <algorithm>

#include <sparsop/base/memory.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/variable.hpp>

namespace sparsop::io::detail {

void MatHeader::set_size(const std::vector<std::uint64_t>& lengths) {
  std::size_t axes = lengths.size();
  while (axes > 2 && lengths[axes - 1] == 1) --axes;
  require(axes <= 2, "{0} has {1} dimensions; save a vector, as {0}(:), or a matrix", name, axes);
  const auto length = [&](std::size_t axis) {
    const std::uint64_t n = axis < axes ? lengths[axis] : 1;
    require(n < std::uint64_t{1} << 53, "{} claims a size of {}, which is too large", name, n);
    return static_cast<Index>(n);
  };
  rows = length(0);
  cols = length(1);
}

void MatHeader::require_room(double entries, double bytes_each, const std::filesystem::path& file,
                             bool may_be_compressed) const {
  const auto bytes = static_cast<double>(std::filesystem::file_size(file));
  require(entries <= bytes * (may_be_compressed ? best_compression : 1),
          "{} claims to be {} x {}, more than the file can hold", name, rows, cols);
  sparsop::detail::require_memory(name, entries * bytes_each);
}

Values MatHeader::dense(Array entries) const {
  if (!is_logical) return entries;
  return entries.visit([](const auto& values) { return Array(values.real().array() != 0.0); });
}

Values MatHeader::sparse(std::span<const Index> starts, std::span<const Index> row_indices,
                         const Array& entries) const {
  require(std::ssize(starts) == cols + 1 && starts[0] >= 0 && std::ranges::is_sorted(starts) &&
              starts.back() <= std::min<Index>(std::ssize(row_indices), entries.size()),
          "the indices of the sparse matrix {} are damaged", name);
  return entries.visit([&]<class T>(const Matrix<T>& values) {
    sparsop::detail::Triplets<T> triplets;
    triplets.reserve(starts.back());
    for (Index j = 0; j < cols; ++j) {
      for (Index k = starts[j]; k < starts[j + 1]; ++k)
        triplets.emplace_back(row_indices[k], j, values(k));
    }
    const SparseArray matrix(rows, cols, triplets);
    return is_logical ? as_mask(matrix) : matrix;
  });
}

void refuse_mat_variable(std::string_view name, std::string_view kind) {
  sparsop::detail::fail("{} is not an array of numbers{}{}{}", name, kind.empty() ? "" : ", but a ",
                        kind, kind == "struct" ? "; save its fields, with save -struct" : "");
}

}  // namespace sparsop::io::detail
