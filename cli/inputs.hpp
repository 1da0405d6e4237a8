// The arrays that commands read. Vectors and data must be finite, except where a mask hides them.
#pragma once

#include <optional>
#include <string>

#include <sparsop/base/shape.hpp>
#include <sparsop/io/files.hpp>

#include "arguments.hpp"

namespace sparsop::cli {

/// Reads a file, and prints a warning if it could be read in more than one way.
io::Contents read_input(const std::string& path, io::ReadOptions options = {});

/// Reads vectors of the given length, as columns. A single row serves as one vector. So do a
/// picture and a matrix of the shape ROWSxCOLS, read by columns.
Array read_vectors(const std::string& path, Index length, std::string_view expectation,
                   const std::optional<std::string>& shape = {});

/// --b, and --known.
struct UserData {
  /// Only the known rows.
  Array b;
  /// The number of rows in the file.
  Index length = 0;
  /// The known rows, if some are unknown.
  std::optional<std::vector<Index>> known{};
  std::optional<Shape> picture{};
  /// The file holds a matrix, which --shape made into one vector.
  bool is_shaped = false;
  /// The file is a picture whose values lie between 0 and 1.
  bool is_photograph = false;
  int sample_rate = 0;
};

/// `length` is the operator's number of rows. Without a length, the operator is the identity.
UserData read_user_data(const std::string& path, const Arguments& arguments,
                        std::optional<Index> length);

}  // namespace sparsop::cli
