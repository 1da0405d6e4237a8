// One operator over the parts of an array: repeated blocks, overlapping blocks, tiles and axes.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <sparsop/base/array.hpp>
#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/algebra/reshape.hpp>
#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/restriction.hpp>

namespace sparsop {

struct BlockDiagOptions {
  /// A factor for each block. A single block is repeated once for each weight.
  std::optional<Array> weights{};
  /// Each block starts this many rows above the end of the one before, and shared rows add. If
  /// negative, it starts that many columns to the left. The result is the bounding box.
  Index overlap = 0;
};

/// Weighted or overlapping blocks down the diagonal.
Operator block_diag(std::vector<Operator> blocks, const BlockDiagOptions& options);

/// The identity on arrays of this shape.
Operator eye(const Shape& shape);

/// `count` copies down the diagonal, which are handed to the block as that many columns at once.
Operator repeat_diag(const Operator& block, Index count, Index overlap = 0);

/// Applies A to every fibre of an array along one axis, whose length becomes A's number of rows.
template <Operand A>
auto along(A&& op, const Shape& shape, Index axis) {
  axis = detail::chosen_axes("along", shape, {axis}).front();
  const detail::Axis fibres = detail::axis_of("along", shape, axis);
  require(op.cols() == fibres.length_in,
          "along: the operator has {} columns but axis {} of the {} array has length {}", op.cols(),
          axis, detail::shape_text(shape), fibres.length_in);
  Shape output = shape;
  output[axis] = op.rows();
  return with_shapes(kron(eye(fibres.outer), std::forward<A>(op), eye(fibres.inner)), shape,
                     output);
}

namespace detail {

Operator along_axes(const Operator& A, const Shape& shape, const Axes& axes);

/// The Kronecker product that applies make(n) along each chosen axis, of length n.
template <class Make>
Operator separable(std::string_view who, const Shape& shape, const Axes& axes, const Make& make) {
  const Axes chosen = chosen_axes(who, shape, axes);
  return along_every_axis(who, shape, [&](std::size_t axis) -> Operator {
    if (std::ranges::count(chosen, static_cast<Index>(axis)) == 0) return eye(shape[axis]);
    return make(shape[axis]);
  });
}

/// The lengths of the chosen axes, in their order.
Shape lengths_along(std::string_view who, const Shape& shape, const Axes& axes);

/// The shape of the array once its tiles have been replaced.
Shape tiled_shape(Shape shape, const Shape& tile, const Shape& new_tile);

/// The permutations from the array to its tiles end to end, and from the new tiles to the result.
std::array<Restriction, 2> tiling(Size op, const Shape& shape, const Shape& tile,
                                  const Shape& new_tile);

}  // namespace detail

/// Applies A to every slice that the chosen axes span, such as each colour of a picture. A's input
/// has the lengths of those axes, in their order. The leading axes of A's output take their places,
/// and further ones go last. If A's output has too few axes, all of them go last.
template <Operand A>
auto along(A&& op, const Shape& shape, const Axes& axes) {
  const Operator whole = detail::along_axes(std::forward<A>(op), shape, axes);
  return detail::Named<detail::ExpressionOf<A>::complex_valued>(whole.name(), whole);
}

/// Cuts an array into tiles and replaces each by A times it, in the same place of the grid. A takes
/// the shape `tile` to the shape `new_tile`, which by default is the same.
template <Operand A>
auto tilewise(A&& op, const Shape& shape, const Shape& tile, const Shape& new_tile = {}) {
  const Shape& output_tile = new_tile.empty() ? tile : new_tile;
  auto [cut, paste] = detail::tiling({op.rows(), op.cols()}, shape, tile, output_tile);
  const Index tiles = cut.rows() / op.cols();
  return with_shapes(std::move(paste) * kron(eye(tiles), std::forward<A>(op)) * std::move(cut),
                     shape, detail::tiled_shape(shape, tile, output_tile));
}

}  // namespace sparsop
