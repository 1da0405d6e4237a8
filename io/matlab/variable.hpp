// What the readers of the versions of MAT files share.
#pragma once

#include <span>
#include <string>

#include <sparsop/io/byte_stream.hpp>
#include <sparsop/io/file_name.hpp>
#include <sparsop/io/files.hpp>

namespace sparsop::io::detail {

/// A variable's name, and then the names of the fields that lead into it.
using MatRoute = std::vector<std::string>;

/// The real or the imaginary parts of a variable, as the versions before 7.3 store them.
struct MatNumbers {
  /// One of matio_types.
  unsigned type = 0;
  std::endian order = std::endian::native;
  ByteStream bytes = std::string_view();

  const NumberType& stored() const;
  Index count() const { return bytes.left() / stored().bytes; }
};

/// A variable or a field, as far as it is known before its entries are read.
struct MatHeader {
  std::string name;
  /// Its class in MATLAB, such as "double", "logical" or "cell", or else "struct array".
  std::string kind{};
  Shape shape{};
  bool is_complex = false;
  bool is_sparse = false;
  std::vector<std::string> fields{};

  bool is_numeric() const;
  /// A matrix loses any further axes of length 1, as it does in MATLAB.
  void set_shape(Shape lengths);

  /// Calls `next_part` for the real parts, and again if there are imaginary ones.
  Array entries(const Shape& lengths, const std::function<MatNumbers()>& next_part) const;
  /// A sparse matrix from its compressed columns.
  Values sparse(std::span<const Index> starts, std::span<const Index> row_indices,
                const Array& entries) const;
};

/// The name of one of matio_classes.
std::string mat_class_name(unsigned code);

class MatReader {
 public:
  virtual ~MatReader() = default;

  virtual std::vector<std::string> variables() = 0;
  /// Those among which a file name without a variable has to choose.
  virtual std::vector<std::string> candidates() { return variables(); }
  virtual MatHeader describe(const MatRoute& route) = 0;
  /// The route leads to numbers.
  virtual Values read(const MatRoute& route) = 0;
};

/// The array that the file name asks for, as in data.mat:scan.geometry.angles.
Values read_mat_variable(MatReader& reader, const FileName& file);

}  // namespace sparsop::io::detail
