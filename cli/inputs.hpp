// The arrays that commands read. Vectors and data must be finite, except where a mask hides them.
#pragma once

#include <optional>
#include <string>

#include <sparsop/io/files.hpp>

#include "shapes.hpp"

namespace sparsop::cli {

/// Reads a file, and prints a warning if it could be read in more than one way.
io::Contents read_input(const std::string& path, io::ReadOptions options = {});

/// The side of an operator that a file must fit.
struct Side {
  Shape shape;
  /// "rows" or "columns"
  std::string_view noun;
};

/// What a file holds, as vectors for that side.
struct Vectors {
  /// In double precision: a flat vector, or a column for each.
  Array values;
  /// The shape in the file, if that holds one picture or array. Otherwise it is empty.
  Shape shape{};
  /// The length of the last axis, if that holds channels. Otherwise 0.
  Index channels = 0;
  /// A grey picture read without --colour, or a matrix that --shape describes. Scripts rely on
  /// its being taken by columns whatever the operator's shape, and on its flat results.
  bool is_plain_matrix = false;
  /// Where the file's values lie in space. A result of their shape inherits it.
  std::any header{};

  /// The shape of the operator's other side. If that is flat, this array's, if the sizes agree.
  Shape shape_of_result(const Shape& other_side) const;
  /// A result for the file of this name: in that shape if these vectors are one shaped array.
  io::Output output(const std::string& path, Array result, const Shape& result_shape) const;
};

/// Reads a vector, the columns of a matrix, or one array of the side's shape, in that order of
/// preference. A flat side also takes a picture, or an array of the shape that --shape gives. An
/// array with channels may fit with each of them, and is then that many times as long as the side.
Vectors read_vectors(const std::string& path, const Side& side, const Arguments& arguments);

/// --b, and --known. The values are only the known rows.
struct UserData : Vectors {
  /// The number of rows in the file.
  Index length = 0;
  /// The known rows, if some are unknown.
  std::optional<std::vector<Index>> known{};
  /// The data is one real picture or array, whose values lie between 0 and 1.
  bool is_photograph = false;
  /// As in io::Contents.
  int sample_rate = 0;
  int bits = 0;
};

/// Whether the values are real, and lie between 0 and 1.
bool holds_levels(const Array& values);

/// `output` is the operator's output shape. Without one, the operator is the identity.
UserData read_user_data(const std::string& path, const Arguments& arguments,
                        const std::optional<Shape>& output);

}  // namespace sparsop::cli
