// Level l filters the last low-pass array with taps 2^l apart, along every axis. Bit i of a band's
// number says that it is high-pass along axis i. The output is the last low-pass array, and then
// bands 1, 2, ... of each level, the finest first.
#include <algorithm>
#include <cmath>
#include <span>

#include <sparsop/operators/filters/tap_kernels.hpp>
#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/multiscale/filter_bank.hpp>

namespace sparsop::detail {
namespace {

class Undecimated : public TestedLeaf<Undecimated> {
 public:
  static constexpr bool real_kernels = true;

  Undecimated(FilterBank bank, double gain)
      : size_(checked_size("wavelet", bank.shape)),
        details_((Index{1} << bank.shape.size()) - 1),
        gain_(std::pow(gain, bank.shape.size())),
        bank_(std::move(bank)) {
    checked_product("wavelet", size_, 1 + (details_ * bank_.levels));
  }

  Index rows() const { return size_ * (1 + (details_ * bank_.levels)); }
  Index cols() const { return size_; }
  static std::string name() { return "undecimated filter bank"; }

  /// Each level multiplies the energy of what it filters by the gain. A constant signal goes
  /// through every level.
  Structure structure() const {
    Structure claims{.norm_bound = std::sqrt(std::max(gain_, std::pow(gain_, bank_.levels)))};
    if (gain_ == 1 || bank_.levels == 1) claims.column_gram = gain_;
    return claims;
  }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    const Scratch<T> spare(size_);
    const T* input = x.data();
    for (Index level = 0; level < bank_.levels; ++level) {
      T* low_pass = (bank_.levels - level) % 2 == 1 ? y.data() : spare.data();
      split(level, last_axis(), 0, input, Bands<T>{low_pass, y.data() + first_detail(level)});
      input = low_pass;
    }
  }

  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    const Scratch<T> spare(size_);
    const T* low_pass = y.data();
    for (Index level = bank_.levels - 1; level >= 0; --level) {
      T* output = level % 2 == 0 ? x.data() : spare.data();
      merge(level, last_axis(), 0, Bands<const T>{low_pass, y.data() + first_detail(level)},
            output);
      low_pass = output;
    }
  }

 private:
  template <class T>
  struct Bands {
    T* low_pass;
    T* details;
  };

  std::size_t last_axis() const { return bank_.shape.size() - 1; }
  Index first_detail(Index level) const { return size_ * (1 + (details_ * level)); }
  template <class T>
  T* band_of(Bands<T> bands, Index number) const {
    return number == 0 ? bands.low_pass : bands.details + ((number - 1) * size_);
  }

  /// Filters x along this axis and the faster ones. The slower ones have chosen the bits `number`.
  template <class T>
  void split(Index level, std::size_t axis, Index number, const T* x, Bands<T> bands) const {
    const Scratch<T> partial(axis > 0 ? size_ : 0);
    for (const Index high : {0, 1}) {
      const Index band = number + (high << axis);
      T* y = axis > 0 ? partial.data() : band_of(bands, band);
      filter<T>(axis, Index{1} << level, {high == 0 ? x : nullptr, high == 1 ? x : nullptr}, y);
      if (axis > 0) split(level, axis - 1, band, y, bands);
    }
  }

  template <class T>
  void merge(Index level, std::size_t axis, Index number, Bands<const T> bands, T* x) const {
    const Scratch<T> partial(axis > 0 ? size_ : 0, 2);
    std::array<const T*, 2> inputs{};
    for (const Index high : {0, 1}) {
      const Index band = number + (high << axis);
      T* merged = partial.block().col(high).data();
      if (axis > 0) merge(level, axis - 1, band, bands, merged);
      inputs[high] = axis > 0 ? merged : band_of(bands, band);
    }
    filter<T>(axis, -(Index{1} << level), inputs, x);
  }

  /// y[k] = sum_j h[j] inputs[0][k + spread j] + g[j] inputs[1][k + spread j] along the axis, which
  /// is periodic. A null input is zero. It goes in runs within which no tap wraps round.
  template <class T>
  void filter(std::size_t axis, Index spread, std::array<const T*, 2> inputs, T* y) const {
    const auto [inner, n, unused, outer] =
        axis_of("wavelet", bank_.shape, static_cast<Index>(axis));
    const Index length = bank_.filters[0].size();
    const Scratch<Tap<T>> taps(2 * length);
    for (Index first = 0; first < n;) {
      Index run = n - first;
      std::size_t count = 0;
      for (Index j = 0; j < length; ++j) {
        const Index place = wrapped(first + (spread * j), n);
        run = std::min(run, n - place);
        for (const std::size_t high : {0, 1}) {
          if (inputs[high] == nullptr) continue;
          taps.data()[count++] = {inputs[high] + (place * inner),
                                  static_cast<T>(bank_.filters[high][j])};
        }
      }
      for (Index slab = 0; slab < outer; ++slab) {
        tap_kernels<T>().weighted_sum({taps.data(), count}, slab * n * inner, run * inner,
                                      y + (((slab * n) + first) * inner));
      }
      first += run;
    }
  }

  Index size_;
  /// The number of high-pass bands of a level.
  Index details_;
  /// The gain of one level, over all the axes.
  double gain_;
  FilterBank bank_;
};

}  // namespace

Operator undecimated_transform(FilterBank bank, double gain) {
  return Undecimated(std::move(bank), gain);
}

}  // namespace sparsop::detail
