// One step takes x to [a; d], with a[k] = sum_j h[j] x[2k + j] and d likewise. On an array it goes
// along the slowest axis first, and each slab that comes out passes through the other axes while
// it is in cache. So a level reads and writes its block once.
#include <algorithm>
#include <memory>
#include <span>

#include <sparsop/base/threads.hpp>
#include <sparsop/operators/filters/tap_kernels.hpp>
#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/multiscale/filter_bank.hpp>

namespace sparsop::detail {
namespace {

/// Calls copy(place in a period, place in the run, count) for the pieces of a run of a periodic
/// signal.
template <class Copy>
void for_each_piece(Index period, Index first, Index count, const Copy& copy) {
  for (Index done = 0; done < count;) {
    const Index place = wrapped(first + done, period);
    const Index piece = std::min(count - done, period - place);
    copy(place, done, piece);
    done += piece;
  }
}

/// One level. It reads a contiguous block, and writes the leading corner of the whole array.
template <RealScalar Real>
class Level {
 public:
  Level(const FilterBank& bank, Index level)
      : bank_(bank),
        level_(level),
        taps_(bank.filters[0].size()),
        run_(std::min<Index>(length(0) / 2, 1024)),
        halves_(run_ + (taps_ / 2), 4),
        storage_(taps_) {}

  /// Where a block's coefficients are. The part that is low-pass along the two slowest axes may lie
  /// in another array of the same layout. Coarser levels touch only that part.
  struct Coefficients {
    const Real* low;
    const Real* rest;
  };

  /// Runs one of the steps below on the whole block. A step takes the pairs of slabs, or of
  /// samples, from `first` to `end`. Each thread has a Level, and so scratch, of its own.
  template <class Step, class Input>
  static void run(const FilterBank& bank, Index level, Step step, Input in, Real* out) {
    const std::size_t axis = bank.shape.size() - 1;
    Index weight = bank.filters[0].size();
    for (std::size_t inner = 0; inner < axis; ++inner) weight *= bank.shape[inner] >> level;
    for_each_range((bank.shape[axis] >> level) / 2, weight, [&](Index first, Index end) {
      (Level(bank, level).*step)(axis, first, end, in, out);
    });
  }

  void analyse(std::size_t axis, Index first, Index end, const Real* x, Real* y) const {
    if (axis == 0) return analyse_line(first, end, x, y);
    const Index n = length(axis);
    const Index size = slab_size(axis);
    const Scratch<Real> slabs(size, 2);
    for (Index k = first; k < end; ++k) {
      filter(size, slabs.data(), slabs.data() + size,
             [&](Index j) { return x + (wrapped((2 * k) + j, n) * size); });
      for (const Index band : {0, 1}) {
        analyse(axis - 1, 0, pairs_along(axis - 1), slabs.data() + (band * size),
                y + (((band * n / 2) + k) * stride(axis)));
      }
    }
  }

  void synthesise(std::size_t axis, Index first, Index end, Coefficients y, Real* x) const {
    if (axis == 0) return synthesise_line(first, end, y, x);
    const Index pairs = pairs_along(axis);
    const Index size = slab_size(axis);
    const Scratch<Real> slabs(size, 2);
    const Index piece = y.low == y.rest ? size : size / 2;
    for (Index k = first; k < end; ++k) {
      for (Index start = 0; start < size; start += piece) {
        unfilter(piece, slabs.data() + start, slabs.data() + size + start,
                 [&](Index band, Index t) {
                   const Real* array = band == 0 && start == 0 ? y.low : y.rest;
                   return array + (((band * pairs) + wrapped(k - t, pairs)) * size) + start;
                 });
      }
      for (const Index parity : {0, 1}) {
        const Real* slab = slabs.data() + (parity * size);
        synthesise(axis - 1, 0, pairs_along(axis - 1), {slab, slab},
                   x + (((2 * k) + parity) * stride(axis)));
      }
    }
  }

  void copy_out(std::size_t axis, Index first, Index end, const Real* corner, Real* block) const {
    if (axis == 0) {
      std::copy(corner + (2 * first), corner + (2 * end), block + (2 * first));
      return;
    }
    for (Index i = 2 * first; i < 2 * end; ++i) {
      copy_out(axis - 1, 0, pairs_along(axis - 1), corner + (i * stride(axis)),
               block + (i * slab_size(axis)));
    }
  }

  /// Copies what Coefficients calls low.
  void copy_low(std::size_t axis, Index first, Index end, const Real* y, Real* low) const {
    if (axis == 0) {
      std::copy(y + first, y + end, low + first);
      return;
    }
    for (Index k = first; k < end; ++k)
      std::copy_n(y + (k * stride(axis)), stride(axis) / 2, low + (k * stride(axis)));
  }

 private:
  Index pairs_along(std::size_t axis) const { return length(axis) / 2; }
  Index length(std::size_t axis) const { return bank_.shape[axis] >> level_; }
  /// The step along an axis, in the whole array and in the block.
  Index stride(std::size_t axis) const {
    return axis == 0 ? 1 : stride(axis - 1) * bank_.shape[axis - 1];
  }
  Index slab_size(std::size_t axis) const { return stride(axis) >> (level_ * axis); }
  Real* half(Index i) const { return halves_.block().col(i).data(); }

  Real weight(Index band, Index j) const { return static_cast<Real>(bank_.filters[band][j]); }

  /// a = sum_j h[j] source(j), and d likewise with g.
  template <class Source>
  void filter(Index count, Real* a, Real* d, const Source& source) const {
    for (Index j = 0; j < taps_; ++j) storage_.data()[j] = {source(j), weight(0, j), weight(1, j)};
    kernels_.two_sums(std::span(storage_.data(), taps_), count, a, d);
  }

  /// x[2m + parity] = sum_t h[2t + parity] a[m - t], and d likewise.
  template <class Source>
  void unfilter(Index count, Real* even, Real* odd, const Source& source) const {
    for (Index j = 0; j < taps_; ++j) {
      const Index band = j % 2;
      const Index t = j / 2;
      storage_.data()[j] = {source(band, t), weight(band, 2 * t), weight(band, (2 * t) + 1)};
    }
    kernels_.two_sums(std::span(storage_.data(), taps_), count, even, odd);
  }

  /// With the even and the odd samples apart, every tap reads consecutive entries.
  void analyse_line(Index begin, Index end, const Real* x, Real* y) const {
    const Index pairs = pairs_along(0);
    for (Index first = begin; first < end; first += run_) {
      const Index count = std::min(run_, end - first);
      for_each_piece(pairs, first, count + (taps_ / 2) - 1, [&](Index from, Index to, Index size) {
        kernels_.deinterleave(x + (2 * from), size, half(0) + to, half(1) + to);
      });
      filter(count, y + first, y + pairs + first, [&](Index j) { return half(j % 2) + (j / 2); });
    }
  }

  void synthesise_line(Index begin, Index end, Coefficients y, Real* x) const {
    const Index pairs = pairs_along(0);
    const Index reach = (taps_ / 2) - 1;
    for (Index first = begin; first < end; first += run_) {
      const Index count = std::min(run_, end - first);
      for_each_piece(pairs, first - reach, count + reach, [&](Index from, Index to, Index size) {
        std::copy_n(y.low + from, size, half(0) + to);
        std::copy_n(y.rest + pairs + from, size, half(1) + to);
      });
      unfilter(count, half(2), half(3),
               [&](Index band, Index t) { return half(band) + reach - t; });
      kernels_.interleave(half(2), half(3), count, x + (2 * first));
    }
  }

  const TapKernels<Real>& kernels_ = tap_kernels<Real>();
  const FilterBank& bank_;
  Index level_;
  Index taps_;
  /// A long line is done in runs of this many pairs.
  Index run_;
  Scratch<Real> halves_;
  Scratch<DoubleTap<Real>> storage_;
};

class Decimated : public TestedLeaf<Decimated> {
 public:
  static constexpr bool real_kernels = true;

  explicit Decimated(FilterBank bank)
      : size_(checked_size("wavelet", bank.shape)), bank_(std::move(bank)) {}

  Index rows() const { return size_; }
  Index cols() const { return size_; }
  static std::string name() { return "filter bank"; }
  static Structure structure() { return Structure::unitary(); }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    Level<T>::run(bank_, 0, &Level<T>::analyse, x.data(), y.data());
    const Scratch<T> block(size_ >> bank_.shape.size());
    for (Index depth = 1; depth < bank_.levels; ++depth) {
      Level<T>::run(bank_, depth, &Level<T>::copy_out, y.data(), block.data());
      Level<T>::run(bank_, depth, &Level<T>::analyse, block.data(), y.data());
    }
  }

  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    using Coefficients = typename Level<T>::Coefficients;
    const Scratch<T> low(size_ / 2);
    const Scratch<T> block(size_ >> bank_.shape.size());
    Level<T>::run(bank_, 0, &Level<T>::copy_low, y.data(), low.data());
    for (Index depth = bank_.levels - 1; depth >= 1; --depth) {
      Level<T>::run(bank_, depth, &Level<T>::copy_out, low.data(), block.data());
      Level<T>::run(bank_, depth, &Level<T>::synthesise, Coefficients{block.data(), block.data()},
                    low.data());
    }
    Level<T>::run(bank_, 0, &Level<T>::synthesise, Coefficients{low.data(), y.data()}, x.data());
  }

 private:
  Index size_;
  FilterBank bank_;
};

}  // namespace

Operator decimated_transform(FilterBank bank) { return Decimated(std::move(bank)); }

}  // namespace sparsop::detail
