// One step takes x to [a; d], with a[k] = sum_j h[j] x[2k + j] and d likewise. On an array it goes
// along the slowest axis first, and each slab that comes out passes through the other axes while
// it is in cache. So a level reads and writes its block once.
#include <algorithm>
#include <memory>
#include <span>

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

  void analyse(const Real* block, Real* corner) const { analyse(last_axis(), block, corner); }
  void synthesise(const Real* block, Real* corner) const { synthesise(last_axis(), block, corner); }
  void copy_out(const Real* corner, Real* block) const { copy_out(last_axis(), corner, block); }

 private:
  std::size_t last_axis() const { return bank_.shape.size() - 1; }
  Index length(std::size_t axis) const { return bank_.shape[axis] >> level_; }
  /// The step along an axis, in the whole array and in the block.
  Index stride(std::size_t axis) const {
    return axis == 0 ? 1 : stride(axis - 1) * bank_.shape[axis - 1];
  }
  Index slab_size(std::size_t axis) const { return stride(axis) >> (level_ * axis); }
  Real* half(Index i) const { return halves_.block().col(i).data(); }

  /// y = sum_j h[j] source(j), or g in place of h.
  template <class Source>
  void filter(Index band, Index count, Real* y, const Source& source) const {
    for (Index j = 0; j < taps_; ++j) {
      storage_.data()[j] = {source(j), static_cast<Real>(bank_.filters[band][j])};
    }
    kernels_.weighted_sum(std::span(storage_.data(), taps_), 0, count, y);
  }

  /// The outputs of one parity: x[2m + parity] = sum_t h[2t + parity] a[m - t], and d likewise.
  template <class Source>
  void unfilter(Index parity, Index count, Real* x, const Source& source) const {
    for (Index j = 0; j < taps_; ++j) {
      const Index band = j % 2;
      const Index t = j / 2;
      storage_.data()[j] = {source(band, t),
                            static_cast<Real>(bank_.filters[band][(2 * t) + parity])};
    }
    kernels_.weighted_sum(std::span(storage_.data(), taps_), 0, count, x);
  }

  void analyse(std::size_t axis, const Real* x, Real* y) const {
    if (axis == 0) return analyse_line(x, y);
    const Index n = length(axis);
    const Index size = slab_size(axis);
    const Scratch<Real> slab(size);
    for (Index k = 0; k < n / 2; ++k) {
      for (const Index band : {0, 1}) {
        filter(band, size, slab.data(),
               [&](Index j) { return x + (wrapped((2 * k) + j, n) * size); });
        analyse(axis - 1, slab.data(), y + (((band * n / 2) + k) * stride(axis)));
      }
    }
  }

  void synthesise(std::size_t axis, const Real* y, Real* x) const {
    if (axis == 0) return synthesise_line(y, x);
    const Index pairs = length(axis) / 2;
    const Index size = slab_size(axis);
    const Scratch<Real> slab(size);
    for (Index i = 0; i < 2 * pairs; ++i) {
      unfilter(i % 2, size, slab.data(), [&](Index band, Index t) {
        return y + (((band * pairs) + wrapped((i / 2) - t, pairs)) * size);
      });
      synthesise(axis - 1, slab.data(), x + (i * stride(axis)));
    }
  }

  /// With the even and the odd samples apart, every tap reads consecutive entries.
  void analyse_line(const Real* x, Real* y) const {
    const Index pairs = length(0) / 2;
    for (Index first = 0; first < pairs; first += run_) {
      const Index count = std::min(run_, pairs - first);
      for_each_piece(pairs, first, count + (taps_ / 2) - 1, [&](Index from, Index to, Index size) {
        kernels_.deinterleave(x + (2 * from), size, half(0) + to, half(1) + to);
      });
      for (const Index band : {0, 1}) {
        filter(band, count, y + (band * pairs) + first,
               [&](Index j) { return half(j % 2) + (j / 2); });
      }
    }
  }

  void synthesise_line(const Real* y, Real* x) const {
    const Index pairs = length(0) / 2;
    const Index reach = (taps_ / 2) - 1;
    for (Index first = 0; first < pairs; first += run_) {
      const Index count = std::min(run_, pairs - first);
      for_each_piece(pairs, first - reach, count + reach, [&](Index from, Index to, Index size) {
        std::copy_n(y + from, size, half(0) + to);
        std::copy_n(y + pairs + from, size, half(1) + to);
      });
      for (const Index parity : {0, 1}) {
        unfilter(parity, count, half(2 + parity),
                 [&](Index band, Index t) { return half(band) + reach - t; });
      }
      kernels_.interleave(half(2), half(3), count, x + (2 * first));
    }
  }

  void copy_out(std::size_t axis, const Real* corner, Real* block) const {
    if (axis == 0) {
      std::copy_n(corner, length(0), block);
      return;
    }
    for (Index i = 0; i < length(axis); ++i) {
      copy_out(axis - 1, corner + (i * stride(axis)), block + (i * slab_size(axis)));
    }
  }

  const TapKernels<Real>& kernels_ = tap_kernels<Real>();
  const FilterBank& bank_;
  Index level_;
  Index taps_;
  /// A long line is done in runs of this many pairs.
  Index run_;
  Scratch<Real> halves_;
  Scratch<Tap<Real>> storage_;
};

class Decimated : public Leaf<Decimated> {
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
    Level<T>(bank_, 0).analyse(x.data(), y.data());
    const Scratch<T> block(size_ >> bank_.shape.size());
    for (Index depth = 1; depth < bank_.levels; ++depth) {
      const Level<T> level(bank_, depth);
      level.copy_out(y.data(), block.data());
      level.analyse(block.data(), y.data());
    }
  }

  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    const Scratch<T> coefficients(size_);
    const Scratch<T> block(size_ >> bank_.shape.size());
    std::copy_n(y.data(), size_, coefficients.data());
    for (Index depth = bank_.levels - 1; depth >= 1; --depth) {
      const Level<T> level(bank_, depth);
      level.copy_out(coefficients.data(), block.data());
      level.synthesise(block.data(), coefficients.data());
    }
    Level<T>(bank_, 0).synthesise(coefficients.data(), x.data());
  }

 private:
  Index size_;
  FilterBank bank_;
};

}  // namespace

Operator decimated_transform(FilterBank bank) { return Decimated(std::move(bank)); }

}  // namespace sparsop::detail
