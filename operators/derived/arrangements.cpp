#include <algorithm>
#include <numeric>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/leaves/axis_permutation.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>

namespace sparsop {
namespace {

/// Reads pieces of these lengths from a vector, each starting `overlap` before the last one's end.
Restriction overlapping_pieces(const std::vector<Index>& lengths, Index overlap) {
  std::vector<Index> positions;
  Index start = 0;
  Index lowest = 0;
  Index highest = 0;
  for (const Index length : lengths) {
    lowest = std::min(lowest, start);
    highest = std::max(highest, start + length);
    for (Index i = 0; i < length; ++i) positions.push_back(start + i);
    start += length - overlap;
  }
  for (Index& position : positions) position -= lowest;
  return restriction(highest - lowest, std::move(positions));
}

/// `apart` has the blocks down its diagonal, each of them `copies` times.
Operator overlapped(const Operator& apart, const std::vector<Operator>& blocks, Index copies,
                    Index overlap) {
  if (overlap == 0) return apart;
  detail::require_room_for_table("block_diag: the overlapping array",
                                 static_cast<double>(overlap > 0 ? apart.rows() : apart.cols()));
  std::vector<Index> lengths;
  for (const Operator& block : blocks) {
    lengths.insert(lengths.end(), copies, overlap > 0 ? block.rows() : block.cols());
  }
  const Index farthest = std::numeric_limits<Index>::max() / 4 / std::ssize(lengths);
  require(overlap >= -farthest && overlap <= farthest, "block_diag: the overlap {} is too large",
          overlap);
  const Operator pieces = overlapping_pieces(lengths, std::abs(overlap));
  return overlap > 0 ? product({adjoint(pieces), apart}) : product({apart, pieces});
}

/// For each entry of the array, its place among the tiles laid end to end.
std::vector<Index> places_in_tiles(const Shape& grid, const Shape& tile) {
  std::vector<Index> places{0};
  Index entry_step = 1;
  Index tile_step = detail::checked_size("tilewise", tile);
  const Index count =
      detail::checked_product("tilewise", tile_step, detail::checked_size("tilewise", grid));
  detail::require_room_for_table("tilewise: the array of tiles", static_cast<double>(count));
  places.reserve(count);
  for (std::size_t axis = 0; axis < grid.size(); ++axis) {
    const std::size_t inner = places.size();
    for (Index i = 1; i < grid[axis] * tile[axis]; ++i) {
      const Index shift = (i % tile[axis] * entry_step) + (i / tile[axis] * tile_step);
      for (std::size_t k = 0; k < inner; ++k) places.push_back(places[k] + shift);
    }
    entry_step *= tile[axis];
    tile_step *= grid[axis];
  }
  return places;
}

}  // namespace

Operator eye(const Shape& shape) {
  return with_shapes(Operator(eye(detail::entry_count("eye", shape))), shape, shape);
}

Operator repeat_diag(const Operator& block, Index count, Index overlap) {
  require(count >= 1, "repeat_diag: the number of copies must be at least 1, got {}", count);
  return overlapped(kron({eye(count), block}), {block}, count, overlap);
}

Operator block_diag(std::vector<Operator> blocks, const BlockDiagOptions& options) {
  if (options.weights) {
    const Array& weights = *options.weights;
    detail::require_finite("block_diag: the weights", weights);
    if (blocks.size() == 1 && weights.size() > 1) {
      const Operator scales = diag(weights.reshaped({weights.size()}));
      return overlapped(kron({scales, blocks[0]}), blocks, weights.size(), options.overlap);
    }
    require(weights.size() == std::ssize(blocks), "block_diag: {} weights for {} blocks",
            weights.size(), blocks.size());
    weights.visit([&](const auto& w) {
      for (Index i = 0; i < w.size(); ++i) blocks[i] = w(i) * blocks[i];
    });
  }
  return overlapped(block_diag(blocks), blocks, 1, options.overlap);
}

Shape detail::lengths_along(std::string_view who, const Shape& shape, const Axes& axes) {
  checked_size(who, shape);
  Shape lengths;
  for (const Index axis : chosen_axes(who, shape, axes)) lengths.push_back(shape[axis]);
  return lengths;
}

// The chosen axes are moved to the front, so that each slice is one column for A, and back again.
Operator detail::along_axes(const Operator& A, const Shape& shape, const Axes& axes) {
  const Shape slice = lengths_along("along", shape, axes);
  if (A.cols() != checked_size("along", slice) ||
      (!A.domain().is_flat() && A.input_shape() != slice)) {
    fail("along: {} has {} columns{} but the chosen axes of the {} array span {}", short_name(A),
         A.cols(), shape_note(A.domain()), shape_text(shape), shape_text(slice));
  }
  Axes order = chosen_axes("along", shape, axes);
  const Axes others = complement("along", order, std::ssize(shape)).indices();

  // Where each axis of the product belongs in the output: first A's axes, and then the others.
  Shape moved = A.range().is_flat() && A.rows() == A.cols() ? slice : A.output_shape();
  const bool keeps_places = moved.size() >= slice.size();
  Axes places = keeps_places ? order : Axes();
  while (places.size() < moved.size()) places.push_back(std::ssize(shape) + std::ssize(places));
  for (const Index axis : others) {
    order.push_back(axis);
    places.push_back(axis);
    moved.push_back(shape[axis]);
  }
  Axes back(places.size());
  std::iota(back.begin(), back.end(), 0);
  std::ranges::sort(back, {}, [&](Index axis) { return places[axis]; });

  const Index slices = checked_size("along", shape) / A.cols();
  std::vector<Operator> factors{slices == 1 ? A : repeat_diag(A, slices)};
  if (!std::ranges::is_sorted(order)) factors.emplace_back(permute_axes(shape, order));
  if (!std::ranges::is_sorted(back) && A.rows() > 0)
    factors.insert(factors.begin(), permute_axes(moved, back));
  Shape output;
  for (const Index axis : back) output.push_back(moved[axis]);
  return with_shapes(factors.size() == 1 ? factors[0] : product(std::move(factors)), shape, output);
}

Shape detail::tiled_shape(Shape shape, const Shape& tile, const Shape& new_tile) {
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
    shape[axis] = shape[axis] / tile[axis] * new_tile[axis];
  return shape;
}

std::array<Restriction, 2> detail::tiling(Size op, const Shape& shape, const Shape& tile,
                                          const Shape& new_tile) {
  const Index size = checked_size("tilewise", shape);
  require(tile.size() == shape.size() && new_tile.size() == shape.size(),
          "tilewise: the array and its tiles must have the same number of axes");
  require(
      op.cols == checked_size("tilewise", tile) && op.rows == checked_size("tilewise", new_tile),
      "tilewise: a {} x {} operator does not take a {} tile to a {} one", op.rows, op.cols,
      shape_text(tile), shape_text(new_tile));
  Shape grid;
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    require(shape[axis] % tile[axis] == 0, "tilewise: tiles of {} do not divide an array of {}",
            shape_text(tile), shape_text(shape));
    grid.push_back(shape[axis] / tile[axis]);
  }
  require_room_for_table("tilewise: the array", static_cast<double>(size));
  std::vector<Index> sources(size);
  Index entry = 0;
  for (const Index place : places_in_tiles(grid, tile)) sources[place] = entry++;
  return {restriction(size, std::move(sources)),
          restriction(checked_product("tilewise", size / op.cols, op.rows),
                      places_in_tiles(grid, new_tile))};
}

}  // namespace sparsop
