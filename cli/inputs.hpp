// The arrays that commands read. Vectors and data must be finite, but where a mask hides them.
#pragma once

#include <optional>
#include <string>

#include <sparsop/base/shape.hpp>
#include <sparsop/io/files.hpp>

#include "arguments.hpp"

namespace sparsop::cli {

/// Reads a file, and prints any doubt about how it is meant.
io::Contents read_input(const std::string& path, io::ReadOptions options = {});

/// Reads vectors of the given length, as columns. A single row serves as one vector. So do a
/// picture and a matrix of the shape ROWSxCOLS, read by columns.
Array read_vectors(const std::string& path, Index length, std::string_view expectation,
                   const std::optional<std::string>& shape = {});

/// --b, and --known.
struct UserData {
  /// Only its known rows.
  Array b;
  /// The rows that the file has, and where some are unknown, the others.
  Index length = 0;
  std::optional<std::vector<Index>> known{};
  std::optional<Shape> picture{};
  /// It is a matrix that --shape made one vector of.
  bool is_shaped = false;
  /// It is a picture whose values lie between 0 and 1.
  bool is_photograph = false;
  int sample_rate = 0;
};

/// For an operator with so many rows, or without one for the identity.
UserData read_user_data(const std::string& path, const Arguments& arguments,
                        std::optional<Index> length);

}  // namespace sparsop::cli
