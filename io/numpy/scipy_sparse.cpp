#include <algorithm>

#include <sparsop/io/entries.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/numpy/npy.hpp>
#include <sparsop/io/numpy/scipy_sparse.hpp>

namespace sparsop::io::detail {
namespace {

using ReadMember = std::function<ByteStream(const std::string&)>;

/// An array of any shape, with its entries in C's order.
struct Flattened {
  Shape shape;
  Array entries;
};

Flattened flattened(Array values) {
  Shape shape = values.shape();
  return {std::move(shape), values.is_flat() ? std::move(values) : values.transposed()};
}

class SparseMembers {
 public:
  SparseMembers(const std::vector<std::string>& names, const ReadMember& member)
      : names_(names),
        member_(member),
        data_(flattened(read_npy(member("data")))),
        size_(indices("shape")) {
    require(size_.size() == 2 && size_[0] >= 0 && size_[1] >= 0,
            "its shape is not that of a matrix");
  }

  SparseArray read() const {
    ByteStream bytes = member_("format");
    take_npy_header(bytes);
    std::string format = bytes.take(bytes.left());
    std::erase(format, '\0');  // It may be in UTF-32.
    return data_.entries.visit([&]<class T>(const Matrix<T>& data) {
      sparsop::detail::Triplets<T> entries;
      entries.reserve(data.size());
      for_each_place(format,
                     [&](Index i, Index j, Index k) { entries.emplace_back(i, j, data(k)); });
      const SparseArray sums(size_[0], size_[1], entries);
      return data_.entries.is_mask() ? as_mask(sums) : sums;
    });
  }

 private:
  /// Takes a row, a column, and the place of the value among the data.
  using Put = std::function<void(Index, Index, Index)>;

  std::vector<Index> indices(const std::string& name) const {
    return as_indices(name, flattened(read_npy(member_(name))).entries);
  }

  static void require_agreement(bool holds) {
    require(holds, "the arrays of the sparse matrix do not agree");
  }

  void for_each_place(const std::string& format, const Put& put) const {
    if (format == "coo") {
      by_coordinates(put);
    } else if (format == "dia") {
      by_diagonals(put);
    } else if (format == "csc") {
      by_rows(size_[1], 1, 1, [&](Index i, Index j, Index k) { put(j, i, k); });
    } else if (format == "bsr") {
      require_agreement(data_.shape.size() == 3);
      by_rows(size_[0], data_.shape[1], data_.shape[2], put);
    } else {
      require(format == "csr", "its sparse format is none of csr, csc, bsr, coo and dia");
      by_rows(size_[0], 1, 1, put);
    }
  }

  void by_coordinates(const Put& put) const {
    const bool is_joined = std::ranges::count(names_, "coords") > 0;
    std::vector<Index> both = indices(is_joined ? "coords" : "row");
    const Index count = data_.entries.size();
    if (!is_joined) {
      require_agreement(std::ssize(both) == count);
      std::ranges::copy(indices("col"), std::back_inserter(both));
    }
    require_agreement(std::ssize(both) == 2 * count);
    for (Index k = 0; k < count; ++k) put(both[k], both[count + k], k);
  }

  void by_diagonals(const Put& put) const {
    const std::vector<Index> offsets = indices("offsets");
    require_agreement(data_.shape.size() == 2 && data_.shape[0] == std::ssize(offsets));
    for (Index d = 0; d < data_.shape[0]; ++d) {
      const Index end = std::min({data_.shape[1], size_[1], size_[0] + offsets[d]});
      for (Index j = std::max<Index>(offsets[d], 0); j < end; ++j)
        put(j - offsets[d], j, (d * data_.shape[1]) + j);
    }
  }

  /// Compressed rows of blocks, which are height x width.
  void by_rows(Index rows, Index height, Index width, const Put& put) const {
    const std::vector<Index> starts = indices("indptr");
    const std::vector<Index> columns = indices("indices");
    constexpr Index largest_block = 1 << 20;
    require_agreement(std::min(height, width) >= 1 && std::max(height, width) <= largest_block &&
                      std::ssize(starts) == (rows / height) + 1 && starts[0] == 0 &&
                      std::ranges::is_sorted(starts) && starts.back() <= std::ssize(columns) &&
                      starts.back() <= data_.entries.size() / height / width);
    for (Index row = 0; row + 1 < std::ssize(starts); ++row) {
      for (Index k = starts[row] * height * width; k < starts[row + 1] * height * width; ++k) {
        put((row * height) + (k / width % height),
            (columns[k / width / height] * width) + (k % width), k);
      }
    }
  }

  const std::vector<std::string>& names_;
  const ReadMember& member_;
  Flattened data_;
  std::vector<Index> size_;
};

template <class T>
std::string npy_list(std::string_view type, const T* entries, Index count) {
  return npy_header(type, {count}).append(raw_bytes(entries, count));
}

}  // namespace

bool is_scipy_sparse(const std::vector<std::string>& names) {
  return std::ranges::all_of(std::array{"format", "shape", "data"},
                             [&](const char* name) { return std::ranges::count(names, name) > 0; });
}

SparseArray read_scipy_sparse(const std::vector<std::string>& names, const ReadMember& member) {
  return SparseMembers(names, member).read();
}

std::map<std::string, std::string> scipy_sparse_members(const SparseArray& values) {
  return values.visit([&]<class T>(const sparsop::detail::Sparse<T>& M) {
    const std::array shape{M.rows(), M.cols()};
    std::string data = npy_list(values.is_complex() ? "<c16" : "<f8", M.valuePtr(), M.nonZeros());
    if (values.is_mask())
      data = npy_header("|b1", {M.nonZeros()}) + truth_bytes(M.valuePtr(), M.nonZeros());
    return std::map<std::string, std::string>{
        {"format", npy_header("|S3", {}) + "csc"},
        {"shape", npy_list("<i8", shape.data(), 2)},
        {"indptr", npy_list("<i8", M.outerIndexPtr(), M.cols() + 1)},
        {"indices", npy_list("<i8", M.innerIndexPtr(), M.nonZeros())},
        {"data", std::move(data)}};
  });
}

}  // namespace sparsop::io::detail
