#include <algorithm>
#include <vector>

#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/filters/stencil.hpp>
#include <sparsop/operators/filters/tap_kernels.hpp>

namespace sparsop::detail {
namespace {

/// Works on a tile at a time, from a copy of the input with its surroundings, which stays in cache
/// and has no boundary. A complex tap is two real ones: t x = Re(t) x + Im(t) (i x).
template <Scalar T>
class DirectFilter final : public Filter<T> {
 public:
  explicit DirectFilter(const Stencil& stencil)
      : stencil_(stencil),
        tile_{std::min<Index>(stencil.out[0], stencil.out[1] == 1 ? 2048 : 256),
              std::min<Index>(stencil.out[1], 64)},
        window_{tile_[0] + stencil.length(0) - 1, tile_[1] + stencil.length(1) - 1} {
    const Index last_tap = ((stencil.length(1) - 1) * window_[0]) + stencil.length(0) - 1;
    for (Index b = 0; b < stencil.length(1); ++b) {
      for (Index a = 0; a < stencil.length(0); ++a) {
        const Index place = last_tap - (b * window_[0]) - a;
        add_term(place, stencil.taps(a, b).real());
        add_term(place + (window_[0] * window_[1]), stencil.taps(a, b).imag());
      }
    }
  }

  void run(InBlock<T> x, OutBlock<T> y) const override {
    const Scratch<T> window(window_[0], reals_per_entry<T> * window_[1]);
    const Scratch<Tap<Real>> storage(std::ssize(terms_));
    const std::span<Tap<Real>> taps(storage.data(), terms_.size());
    std::ranges::transform(terms_, taps.begin(), [&](const Term& term) {
      return Tap<Real>{real_data(window.data() + term.place), term.weight};
    });
    for (Index j = 0; j < x.cols; ++j) {
      for (Index col = 0; col < stencil_.out[1]; col += tile_[1]) {
        for (Index row = 0; row < stencil_.out[0]; row += tile_[0]) {
          run_tile(x.col(j).data(), {row, col}, window.block(), taps, y.col(j).data());
        }
      }
    }
  }

 private:
  using Real = RealOf<T>;
  struct Term {
    Index place;
    Real weight;
  };

  void add_term(Index place, double weight) {
    if (weight != 0) terms_.push_back({place, static_cast<Real>(weight)});
  }

  void run_tile(const T* x, Pair first, OutBlock<T> window, std::span<const Tap<Real>> taps,
                T* y) const {
    const Index rows = std::min(tile_[0], stencil_.out[0] - first[0]);
    const Index cols = std::min(tile_[1], stencil_.out[1] - first[1]);
    const OutBlock<T> used = window.middle_rows(0, rows + stencil_.length(0) - 1)
                                 .middle_cols(0, cols + stencil_.length(1) - 1);
    stencil_.gather<T>(x, {first[0] - stencil_.highest_lag(0), first[1] - stencil_.highest_lag(1)},
                       used);
    if constexpr (ComplexScalar<T>) {
      for (Index k = 0; k < used.cols; ++k) {
        std::ranges::transform(used.col(k), window.col(window_[1] + k).data(),
                               [](T v) { return T(-v.imag(), v.real()); });
      }
    }
    const auto weighted_sum = tap_kernels<Real>().weighted_sum;
    for (Index k = 0; k < cols; ++k) {
      weighted_sum(taps, reals_per_entry<T> * k * window_[0], reals_per_entry<T> * rows,
                   real_data(y + ((first[1] + k) * stencil_.out[0]) + first[0]));
    }
  }

  Stencil stencil_;
  Pair tile_;
  Pair window_;
  std::vector<Term> terms_;
};

}  // namespace

template <Scalar T>
std::unique_ptr<Filter<T>> direct_filter(const Stencil& stencil) {
  return std::make_unique<DirectFilter<T>>(stencil);
}

double direct_filter_cost(const Stencil& stencil) {
  constexpr double per_term = 0.12;
  constexpr double per_output = 1.5;
  const std::span<const double> weights(real_data(stencil.taps.data()), 2 * stencil.taps.size());
  const auto terms =
      static_cast<double>(std::ranges::count_if(weights, [](double w) { return w != 0; }));
  // A short column leaves most of the vector registers idle.
  const Index column = std::max<Index>((stencil.is_complex ? 2 : 1) * stencil.out[0], 32);
  return static_cast<double>(column * stencil.out[1]) * (per_output + (per_term * terms));
}

#define SPARSOP_INSTANTIATE(T) template std::unique_ptr<Filter<T>> direct_filter<T>(const Stencil&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
