#include <algorithm>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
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

Operator repeat_diag(const Operator& block, Index count, Index overlap) {
  require(count >= 1, "repeat_diag: the number of copies must be at least 1, got {}", count);
  return overlapped(kron({eye(count), block}), {block}, count, overlap);
}

Operator block_diag(std::vector<Operator> blocks, const BlockDiagOptions& options) {
  if (options.weights) {
    const Array& weights = *options.weights;
    detail::require_finite("block_diag: the weights", weights);
    if (blocks.size() == 1 && weights.size() > 1) {
      const Operator scales = weights.visit([](const auto& w) { return Operator(diag(w)); });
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
