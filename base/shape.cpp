#include <algorithm>
#include <numeric>

#include <sparsop/base/error.hpp>
#include <sparsop/base/shape.hpp>

namespace sparsop::detail {

Index entry_count(std::string_view who, const Shape& shape) {
  require(!shape.empty(), "{}: the shape has no axis", who);
  require(shape.size() <= max_axes, "{}: the shape has {} axes, but at most {} are possible", who,
          shape.size(), max_axes);
  Index count = 1;
  for (const Index length : shape) {
    if (length < 0) fail("{}: the shape {} has a negative length", who, shape_text(shape));
    count = checked_product(who, count, length);
  }
  return count;
}

Index checked_size(std::string_view who, const Shape& shape) {
  require(!shape.empty(), "{}: the shape has no axis", who);
  Index size = 1;
  for (const Index length : shape) {
    if (length < 1) fail("{}: every length must be at least 1, got {}", who, shape_text(shape));
    size = checked_product(who, size, length);
  }
  return size;
}

Shape without_unit_axes(Shape shape) {
  std::erase(shape, 1);
  return shape;
}

std::string shape_text(const Shape& shape) {
  std::string text;
  for (const Index length : shape) text += (text.empty() ? "" : " x ") + std::to_string(length);
  return text;
}

Axes chosen_axes(std::string_view who, const Shape& shape, const Axes& axes) {
  const Index count = std::ssize(shape);
  Axes chosen(axes.empty() ? count : 0);
  std::iota(chosen.begin(), chosen.end(), 0);
  for (const Index axis : axes) {
    if (axis < -count || axis >= count)
      fail("{}: an array of {} has no axis {}", who, shape_text(shape), axis);
    const Index position = wrapped(axis, count);
    require(std::ranges::count(chosen, position) == 0, "{}: axis {} is listed twice", who,
            position);
    chosen.push_back(position);
  }
  return chosen;
}

std::string axes_text(const Axes& axes) {
  std::string text;
  for (const Index axis : axes) text += (text.empty() ? ", axes " : ", ") + std::to_string(axis);
  return text;
}

Axis axis_of(std::string_view who, const Shape& shape, Index axis) {
  const Index size = checked_size(who, shape);
  require(axis >= 0 && axis < std::ssize(shape), "{}: axis {} is outside 0 to {}", who, axis,
          shape.size() - 1);
  Index inner = 1;
  for (Index before = 0; before < axis; ++before) inner *= shape[before];
  return {inner, shape[axis], shape[axis], size / inner / shape[axis]};
}

}  // namespace sparsop::detail
