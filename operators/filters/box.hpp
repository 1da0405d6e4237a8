// Loops over parts of an array with any number of axes. None of them allocates.
#pragma once

#include <algorithm>

#include <sparsop/base/shape.hpp>

namespace sparsop::detail {

/// An index for each axis, held on the stack.
using Position = Eigen::Array<Index, Eigen::Dynamic, 1, Eigen::DontAlign, max_axes, 1>;

/// `count` entries along each axis, from `first` on.
struct Box {
  Position first;
  Position count;

  Index rank() const { return first.size(); }
  static Box whole(const Shape& shape) {
    return {Position::Zero(std::ssize(shape)), Position::Map(shape.data(), std::ssize(shape))};
  }
};

/// Where a position lies in the memory of an array.
inline Index offset_in(const Shape& shape, const Position& position) {
  Index offset = 0;
  for (Index axis = position.size(); axis-- > 0;) offset = (offset * shape[axis]) + position[axis];
  return offset;
}

/// Calls visit(start) for each line of the box along axis 0, where `start` counts from its corner.
template <class Visitor>
void for_each_column(const Box& box, const Visitor& visit) {
  Position start = Position::Zero(box.rank());
  for (Index axis = 0; axis < box.rank();) {
    visit(start);
    for (axis = 1; axis < box.rank() && ++start[axis] == box.count[axis]; ++axis) start[axis] = 0;
  }
}

/// Calls visit(position) for each entry of an array, in the order of memory.
template <class Visitor>
void for_each_position(const Shape& shape, const Visitor& visit) {
  for_each_column(Box::whole(shape), [&](Position position) {
    for (; position[0] < shape[0]; ++position[0]) visit(position);
  });
}

/// Calls visit(tile) for boxes that cover an array. They have these sides, or less at its ends.
template <class Visitor>
void for_each_tile(const Shape& shape, const Shape& sides, const Visitor& visit) {
  Box tile = Box::whole(sides);
  for (Index axis = 0; axis < tile.rank();) {
    for (Index k = 0; k < tile.rank(); ++k)
      tile.count[k] = std::min(sides[k], shape[k] - tile.first[k]);
    visit(tile);
    for (axis = 0; axis < tile.rank(); ++axis) {
      tile.first[axis] += sides[axis];
      if (tile.first[axis] < shape[axis]) break;
      tile.first[axis] = 0;
    }
  }
}

}  // namespace sparsop::detail
