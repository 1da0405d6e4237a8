#include <algorithm>

#include <sparsop/operators/leaves/axis_permutation.hpp>

namespace sparsop {

AxisPermutation::AxisPermutation(const Shape& shape, const Axes& order)
    : size_(detail::checked_size("permute_axes", shape)) {
  Axes axes = detail::chosen_axes("permute_axes", shape, order);
  if (order.empty()) std::ranges::reverse(axes);
  require(axes.size() == shape.size(), "permute_axes: the order lists {} of the {} axes of {}",
          axes.size(), shape.size(), detail::shape_text(shape));
  name_ = fmt::format("permute_axes({}{})", detail::shape_text(shape), detail::axes_text(axes));

  Walks walks{.forward = {}, .back = {shape, std::vector<Index>(shape.size())}};
  Index output_stride = 1;
  for (const Index axis : axes) {
    walks.forward.shape.push_back(shape[axis]);
    walks.forward.strides.push_back(detail::axis_of("permute_axes", shape, axis).inner);
    walks.back.strides[axis] = output_stride;
    output_stride *= shape[axis];
  }
  walks_ = std::make_shared<const Walks>(std::move(walks));
}

}  // namespace sparsop
