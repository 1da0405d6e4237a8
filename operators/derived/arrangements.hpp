// One operator over the parts of an array: repeated blocks, overlapping blocks, tiles and axes.
#pragma once

#include <array>
#include <vector>

#include <sparsop/base/array.hpp>
#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/algebra/product.hpp>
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

/// `count` copies down the diagonal, which are handed to the block as that many columns at once.
Operator repeat_diag(const Operator& block, Index count, Index overlap = 0);

/// Applies A to every fibre of an array along one axis, whose length becomes A's number of rows.
template <Operand A>
auto along(A&& op, const Shape& shape, Index axis) {
  const detail::Axis fibres = detail::axis_of("along", shape, axis);
  require(op.cols() == fibres.length_in,
          "along: the operator has {} columns but axis {} of the {} array has length {}", op.cols(),
          axis, detail::shape_text(shape), fibres.length_in);
  return kron(eye(fibres.outer), std::forward<A>(op), eye(fibres.inner));
}

namespace detail {

/// The permutations from the array to its tiles end to end, and from the new tiles to the result.
std::array<Restriction, 2> tiling(Size op, const Shape& shape, const Shape& tile,
                                  const Shape& new_tile);

}  // namespace detail

/// Cuts an array into tiles and replaces each by A times it, in the same place of the grid. A takes
/// the shape `tile` to the shape `new_tile`, which by default is the same.
template <Operand A>
auto tilewise(A&& op, const Shape& shape, const Shape& tile, const Shape& new_tile = {}) {
  auto [cut, paste] =
      detail::tiling({op.rows(), op.cols()}, shape, tile, new_tile.empty() ? tile : new_tile);
  const Index tiles = cut.rows() / op.cols();
  return std::move(paste) * kron(eye(tiles), std::forward<A>(op)) * std::move(cut);
}

}  // namespace sparsop
