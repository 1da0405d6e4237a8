// Parts of a matrix in a .npy file, which may be larger than the memory.
#pragma once

#include <filesystem>
#include <string>

#include <sparsop/base/array.hpp>

namespace sparsop::io {

class NpyMatrix {
 public:
  /// Reads the header alone. Throws an Error unless the file holds a whole matrix of numbers.
  explicit NpyMatrix(std::filesystem::path path);

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  bool is_complex() const { return type_.starts_with('c'); }

  /// Reads these entries and no others, and refuses NaN and infinity. T is double or Complex.
  template <class T>
  Matrix<T> block(Index first_row, Index first_col, Index rows, Index cols) const;

 private:
  std::filesystem::path path_;
  std::string type_;
  bool big_endian_ = false;
  bool fortran_order_ = false;
  Index rows_ = 0;
  Index cols_ = 0;
  Index entry_bytes_ = 0;
  Index data_start_ = 0;
};

}  // namespace sparsop::io
