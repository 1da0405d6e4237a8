#include <algorithm>
#include <fstream>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/staged_file.hpp>
#include <sparsop/io/npy_blocks.hpp>
#include <sparsop/io/numpy/npy.hpp>

namespace sparsop::io {
namespace {

/// Reads only the bytes that are asked for.
class ByteRanges {
 public:
  explicit ByteRanges(const std::filesystem::path& path) {
    file_.rdbuf()->pubsetbuf(nullptr, 0);
    file_.open(path, std::ios::binary);
    if (!file_) sparsop::detail::fail("cannot read it: {}", sparsop::detail::last_system_error());
  }

  void append(Index first, Index count, std::string& bytes) {
    bytes.resize(bytes.size() + count);
    file_.seekg(first).read(bytes.data() + bytes.size() - count, count);
    require(file_.good(), "it ends early, or cannot be read");
  }

 private:
  std::ifstream file_;
};

template <class Work>
auto naming_file(const std::filesystem::path& path, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    sparsop::detail::fail("{}: {}", path.string(), error.what());
  }
}

}  // namespace

NpyMatrix::NpyMatrix(std::filesystem::path path) : path_(std::move(path)) {
  naming_file(path_, [&] {
    std::error_code fault;
    const auto size = static_cast<Index>(std::filesystem::file_size(path_, fault));
    require(!fault, "cannot read it: {}", fault.message());
    constexpr Index longest_header = 4096;
    std::string front;
    ByteRanges(path_).append(0, std::min(size, longest_header), front);
    detail::ByteStream rest(front);
    const detail::NpyHeader header = detail::take_npy_header(rest);
    require(header.shape.size() == 2, "the array has {} dimensions, not a matrix's two",
            header.shape.size());
    type_ = header.type;
    big_endian_ = header.big_endian;
    fortran_order_ = header.fortran_order;
    rows_ = header.shape[0];
    cols_ = header.shape[1];
    data_start_ = std::ssize(front) - rest.left();
    entry_bytes_ = detail::npy_entry_bytes(header);
    detail::require_npy_size(header, size - data_start_);
  });
}

// The file holds lines, which are rows or else columns. A few at a time go through the decoder of
// whole files, so that the block is the only large thing in memory.
template <class T>
Matrix<T> NpyMatrix::block(Index first_row, Index first_col, Index rows, Index cols) const {
  return naming_file(path_, [&] {
    require(std::min({first_row, first_col, rows, cols}) >= 0 && rows <= rows_ - first_row &&
                cols <= cols_ - first_col,
            "the block does not lie within its {} x {} matrix", rows_, cols_);
    sparsop::detail::require_memory("the block", static_cast<double>(rows * cols) * sizeof(T));
    Matrix<T> entries(rows, cols);
    if (entries.size() == 0) return entries;
    const Index lines = fortran_order_ ? cols : rows;
    const Index length = fortran_order_ ? rows : cols;
    const Index stride = fortran_order_ ? rows_ : cols_;
    const Index corner =
        fortran_order_ ? (first_col * stride) + first_row : (first_row * stride) + first_col;
    const Index batch = std::max<Index>((Index{1} << 18) / length, 1);
    ByteRanges file(path_);
    for (Index line = 0; line < lines; line += batch) {
      const Index count = std::min(batch, lines - line);
      std::string bytes;
      for (Index k = line; k < line + count; ++k) {
        const Index first = corner + (k * stride);
        file.append(data_start_ + (first * entry_bytes_), length * entry_bytes_, bytes);
      }
      auto panel = fortran_order_ ? entries.block(0, line, rows, count)
                                  : entries.block(line, 0, count, cols);
      const detail::NpyHeader header{
          type_, big_endian_, fortran_order_, {panel.rows(), panel.cols()}};
      panel = detail::npy_entries(header, std::string_view(bytes)).matrix<T>();
    }
    for (Index k = 0; k < entries.size(); ++k) {
      if (std::isfinite(std::real(entries(k))) && std::isfinite(std::imag(entries(k)))) continue;
      sparsop::detail::fail("row {}, column {} (counting from 0) is NaN or infinite",
                            first_row + (k % rows), first_col + (k / rows));
    }
    return entries;
  });
}

template Matrix<double> NpyMatrix::block(Index, Index, Index, Index) const;
template Matrix<Complex> NpyMatrix::block(Index, Index, Index, Index) const;

}  // namespace sparsop::io
