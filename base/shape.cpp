#include <sparsop/base/error.hpp>
#include <sparsop/base/shape.hpp>

namespace sparsop::detail {

Index checked_size(std::string_view who, const Shape& shape) {
  require(!shape.empty(), "{}: the shape has no axis", who);
  Index size = 1;
  for (const Index length : shape) {
    if (length < 1) fail("{}: every length must be at least 1, got {}", who, shape_text(shape));
    size = checked_product(who, size, length);
  }
  return size;
}

std::string shape_text(const Shape& shape) {
  std::string text;
  for (const Index length : shape) text += (text.empty() ? "" : " x ") + std::to_string(length);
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
