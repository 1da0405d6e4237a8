#include <algorithm>

#include <sparsop/base/memory.hpp>
#include <sparsop/spot/subscripts.hpp>
#include <sparsop/spot/volumes.hpp>

namespace sparsop::spot::detail {

bool any_volume(const std::vector<Value>& values) {
  return std::ranges::any_of(values, &Value::is_volume);
}

Value entry_by_entry(std::vector<Value> values,
                     const std::function<Value(const std::vector<Value>&)>& function) {
  const Value volume = *std::ranges::find_if(values, &Value::is_volume);
  for (Value& value : values) {
    require(value.is_numeric() && (value.is_one_by_one() || value.shape() == volume.shape()),
            "{} goes only with a number or an array of its shape, not with {}",
            volume.description(), value.description());
    value = Value(value.numbers().reshaped({value.numbers().size()}));
  }
  return Value(function(values).numbers().reshaped(volume.shape()));
}

Value part_of_volume(const Value& volume, const std::vector<Value>& subscripts) {
  const Shape shape = volume.shape();
  Shape part;
  std::vector<Index> positions{0};
  Index stride = 1;
  for (std::size_t axis = 0; axis < shape.size(); stride *= shape[axis++]) {
    const std::vector<Index> indices =
        subscripts[axis].indices(fmt::format("subscript {}", axis + 1), shape[axis]);
    part.push_back(std::ssize(indices));
    sparsop::detail::require_memory("the part", 32 * static_cast<double>(positions.size()) *
                                                    static_cast<double>(indices.size()));
    std::vector<Index> longer;
    for (const Index index : indices) {
      for (const Index position : positions) longer.push_back(position + (index * stride));
    }
    positions = std::move(longer);
  }
  while (part.size() > 2 && part.back() == 1) part.pop_back();
  return Value(picked_numbers(volume, positions).reshaped(std::move(part)));
}

}  // namespace sparsop::spot::detail
