#include <algorithm>

#include <sparsop/base/scratch.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/algebra/axis.hpp>

namespace sparsop::detail {
namespace {

/// Enough fibres for a matrix-matrix product to pay, and few enough to stay in cache.
Index fibres_per_panel(Index length) {
  constexpr Index cached_entries = 16384;
  constexpr Index multiple = 32;
  return std::max<Index>(cached_entries / std::max<Index>(length, 1) / multiple, 1) * multiple;
}

/// Calls move(position in the array, position in the panel) for every entry of the panel, whose
/// columns are the fibres from `first` on. Neighbouring fibres share cache lines in the array.
template <class T, class Move>
void for_each_entry(Index inner, Index first, const OutBlock<T>& panel, const Move& move) {
  for (Index column = 0; column < panel.cols;) {
    const Index offset = (first + column) % inner;
    const Index start = ((first + column - offset) * panel.rows) + offset;
    const Index neighbours = std::min(inner - offset, panel.cols - column);
    for (Index i = 0; i < panel.rows; ++i) {
      for (Index k = 0; k < neighbours; ++k) {
        move(start + (i * inner) + k, ((column + k) * panel.stride) + i);
      }
    }
    column += neighbours;
  }
}

/// Columns a power of two apart would all fall into the same cache sets.
Index padded(Index length) { return length % 64 == 0 ? length + 16 : length; }

}  // namespace

template <class T>
void apply_along(const Axis& axis, const BlockKernel<T>& kernel, const T* x, T* y,
                 bool takes_threads) {
  const Index fibres = axis.inner * axis.outer;
  if (fibres == 0) return;
  if (axis.inner == 1) {
    kernel({x, axis.length_in, fibres, axis.length_in},
           {y, axis.length_out, fibres, axis.length_out});
    return;
  }
  const Index width = std::min(fibres_per_panel(std::max(axis.length_in, axis.length_out)), fibres);
  const Index weight = takes_threads ? 8 * width * axis.length_in : 0;
  for_each_range(((fibres - 1) / width) + 1, weight, [&](Index first_panel, Index end_panel) {
    const Scratch<T> gathered(padded(axis.length_in), width);
    const Scratch<T> results(padded(axis.length_out), width);
    for (Index first = first_panel * width; first < end_panel * width; first += width) {
      const Index count = std::min(width, fibres - first);
      const OutBlock<T> in = gathered.block().middle_rows(0, axis.length_in).middle_cols(0, count);
      const OutBlock<T> out = results.block().middle_rows(0, axis.length_out).middle_cols(0, count);
      for_each_entry(axis.inner, first, in, [&](Index a, Index p) { in.data[p] = x[a]; });
      kernel(in, out);
      for_each_entry(axis.inner, first, out, [&](Index a, Index p) { y[a] = out.data[p]; });
    }
  });
}

#define SPARSOP_INSTANTIATE(T)                                               \
  template void apply_along<T>(const Axis&, const BlockKernel<T>&, const T*, \
                               std::add_pointer_t<T>, bool);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
