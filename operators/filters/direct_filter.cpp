#include <algorithm>
#include <vector>

#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/filters/filter.hpp>
#include <sparsop/operators/filters/tap_kernels.hpp>

namespace sparsop::detail {
namespace {

/// Long columns, and across them as many as stay in cache: 64 of an image, 16 x 16 of a volume. A
/// side shorter than the kernel would copy mostly surroundings, and one with no surroundings gains
/// nothing from a third axis.
Shape direct_tile(const Stencil& stencil) {
  const Shape out = stencil.shape(&StencilAxis::out);
  const bool is_signal = checked_size("convolution", out) == out[0];
  const Index across = stencil.rank() - 1;
  Shape sides{std::min<Index>(out[0], is_signal ? 2048 : 256)};
  for (Index k = 1; k < stencil.rank(); ++k) {
    const Index taps = stencil.axes[k].taps;
    sides.push_back(k > 1 && taps == 1 ? 1
                                       : std::min(out[k], std::max(taps, 64 / across / across)));
  }
  return sides;
}

/// Works on a tile at a time, from a copy of the input with its surroundings, which stays in cache
/// and has no boundary. A complex tap is two real ones: t x = Re(t) x + Im(t) (i x).
template <Scalar T>
class DirectFilter final : public Filter<T> {
 public:
  explicit DirectFilter(const Stencil& stencil)
      : stencil_(stencil),
        out_(stencil.shape(&StencilAxis::out)),
        tile_(direct_tile(stencil)),
        window_(tile_) {
    Position last_tap(stencil.rank());
    for (Index k = 0; k < stencil.rank(); ++k) {
      last_tap[k] = stencil.axes[k].taps - 1;
      window_[k] += last_tap[k];
    }
    window_size_ = checked_size("convolution", window_);
    const Complex* tap = stencil.taps.data();
    for_each_position(stencil.shape(&StencilAxis::taps), [&](const Position& a) {
      const Index place = offset_in(window_, last_tap) - offset_in(window_, a);
      add_term(place, tap->real());
      add_term(place + window_size_, tap->imag());
      ++tap;
    });
  }

  void run(InBlock<T> x, OutBlock<T> y) const override {
    const Scratch<T> window(window_size_, reals_per_entry<T>);
    const Scratch<Tap<Real>> storage(std::ssize(terms_));
    const std::span<Tap<Real>> taps(storage.data(), terms_.size());
    std::ranges::transform(terms_, taps.begin(), [&](const Term& term) {
      return Tap<Real>{real_data(window.data() + term.place), term.weight};
    });
    for (Index j = 0; j < x.cols; ++j) {
      for_each_tile(out_, tile_, [&](const Box& tile) {
        run_tile(x.col(j).data(), tile, window.data(), taps, y.col(j).data());
      });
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

  void run_tile(const T* x, const Box& tile, T* window, std::span<const Tap<Real>> taps,
                T* y) const {
    const Box used = stencil_.surroundings(tile);
    stencil_.gather<T>(x, used, window_, window);
    if constexpr (ComplexScalar<T>) {
      for_each_column(used, [&](const Position& start) {
        T* column = window + offset_in(window_, start);
        std::transform(column, column + used.count[0], column + window_size_,
                       [](T v) { return T(-v.imag(), v.real()); });
      });
    }
    const auto weighted_sum = tap_kernels<Real>().weighted_sum;
    T* corner = y + offset_in(out_, tile.first);
    for_each_column(tile, [&](const Position& start) {
      weighted_sum(taps, reals_per_entry<T> * offset_in(window_, start),
                   reals_per_entry<T> * tile.count[0], real_data(corner + offset_in(out_, start)));
    });
  }

  Stencil stencil_;
  Shape out_;
  Shape tile_;
  Shape window_;
  Index window_size_ = 0;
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
  double reals =
      std::max((stencil.is_complex ? 2 : 1) * static_cast<double>(stencil.axes[0].out), 32.0);
  for (Index k = 1; k < stencil.rank(); ++k) reals *= static_cast<double>(stencil.axes[k].out);
  return reals * (per_output + (per_term * terms));
}

#define SPARSOP_INSTANTIATE(T) template std::unique_ptr<Filter<T>> direct_filter<T>(const Stencil&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
