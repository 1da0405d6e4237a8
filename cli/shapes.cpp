#include "shapes.hpp"

#include <algorithm>
#include <cmath>

#include <sparsop/base/error.hpp>
#include <sparsop/base/text.hpp>

namespace sparsop::cli {
namespace {

/// Empty unless the text is whole numbers with a separator between each two.
std::vector<Index> whole_numbers(std::string_view text, std::string_view separators) {
  std::vector<Index> numbers;
  for (std::size_t first = 0; first <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, first), text.size());
    const std::optional<double> number = detail::parse_number(text.substr(first, end - first));
    if (!number || std::abs(*number) >= 1e15 || *number != std::floor(*number)) return {};
    numbers.push_back(static_cast<Index>(*number));
    first = end + 1;
  }
  return numbers;
}

}  // namespace

Shape given_shape(const GaugeArguments& given) {
  if (!given.shape) return {};
  Shape shape = whole_numbers(*given.shape, "xX");
  require(!shape.empty() && std::ranges::min(shape) >= 1,
          "--shape takes positive whole numbers, as in 64x48 or 32x64x48, got '{}'", *given.shape);
  detail::checked_size("--shape", shape);
  return shape;
}

Axes parse_axes(std::string_view key, const std::string& text, const Shape& shape) {
  const std::string option = fmt::format("--norm-option {}", key);
  const Axes axes = whole_numbers(text, ",");
  require(!axes.empty(), "{} takes whole numbers, which count axes from 0, got '{}'", option, text);
  return detail::chosen_axes(option, shape, axes);
}

Index size_of(const Shape& shape) {
  return shape.empty() ? 0 : detail::entry_count("a shape", shape);
}

bool is_list(const Shape& shape) { return detail::without_unit_axes(shape).size() <= 1; }

bool is_alike(const Shape& one, const Shape& other) {
  return one.empty() == other.empty() &&
         detail::without_unit_axes(one) == detail::without_unit_axes(other);
}

Shape with_last_axis(Shape shape, Index length) {
  shape.push_back(length);
  return shape;
}

Shape without_axis(Shape shape, Index axis) {
  shape.erase(shape.begin() + axis);
  return shape;
}

}  // namespace sparsop::cli
