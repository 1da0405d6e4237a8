#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/filters/filter.hpp>

namespace sparsop::detail {
namespace {

/// Along one axis, a window of `length` inputs that starts `lead` before a tile gives its `step`
/// outputs.
struct Cut {
  Index length;
  Index lead;
  Index step;
};

Shape of_each_cut(const std::vector<Cut>& cuts, Index Cut::* length) {
  Shape lengths;
  for (const Cut& cut : cuts) lengths.push_back(cut.*length);
  return lengths;
}

/// The whole axis at once, or overlap-save with a power of two. A reflected axis is whole either
/// with its mirror image or with just the surroundings that it needs.
std::vector<Cut> possible_cuts(const Stencil& stencil, const StencilAxis& axis) {
  if (axis.is_batch) return {{1, 0, 1}};
  std::vector<Cut> cuts{{stencil.embedding_length(axis), 0, axis.out}};
  if (stencil.boundary == ConvolutionBoundary::reflect)
    cuts.push_back({2 * smooth_length((axis.out + axis.taps) / 2), axis.highest_lag(), axis.out});
  for (auto length = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(axis.taps)));
       length / 2 < axis.out + axis.taps; length *= 2) {
    cuts.push_back({length, axis.highest_lag(), length - axis.taps + 1});
  }
  return cuts;
}

/// The cost of one point in one pass of an FFT. It is higher for lengths with a large prime factor.
double pass_cost(Index length) {
  const double passes = std::log2(static_cast<double>(length));
  if (std::has_single_bit(static_cast<std::size_t>(length))) return passes;
  return (smooth_length(length) == length ? 2 : 8) * passes;
}

double tiling_cost(const Stencil& stencil, const std::vector<Cut>& cuts) {
  constexpr double per_pass = 0.35;
  constexpr double per_point = 4;
  constexpr double per_strided_point = 5;
  constexpr double per_tile = 300;
  constexpr double cached_points = 4096;
  constexpr double per_doubling_past_cache = 0.15;
  double tiles = 1;
  double reals = stencil.is_complex ? 1.5 : 1;
  double strided_axes = 0;
  double passes = 0;
  for (std::size_t k = 0; k < cuts.size(); ++k) {
    const Index count = ((stencil.axes[k].out - 1) / cuts[k].step) + 1;
    tiles *= static_cast<double>(count);
    reals *= static_cast<double>(cuts[k].length);
    strided_axes += k > 0 && cuts[k].length > 1 ? 1 : 0;
    passes += pass_cost(cuts[k].length);
  }
  const double misses =
      1 + (per_doubling_past_cache * std::max(std::log2(reals / cached_points), 0.0));
  const double point = per_point + (per_strided_point * strided_axes) + (per_pass * passes);
  return tiles * (per_tile + (reals * point * misses));
}

struct Tiling {
  std::vector<Cut> cuts{};
  double cost = std::numeric_limits<double>::infinity();
};

/// Tries every pair of cuts for two axes, with the others fixed, and goes through all pairs of
/// axes. That is exhaustive for an image, and does not grow exponentially with more axes.
Tiling cheapest_tiling(const Stencil& stencil) {
  std::vector<std::vector<Cut>> choices;
  Tiling best;
  for (const StencilAxis& axis : stencil.axes) {
    choices.push_back(possible_cuts(stencil, axis));
    best.cuts.push_back(choices.back().front());
  }
  const auto vary = [&](Index first, Index second) {
    std::vector<Cut> cuts = best.cuts;
    for (const Cut& one : choices[first]) {
      for (const Cut& other : choices[second]) {
        cuts[first] = one;
        cuts[second] = other;
        const double cost = tiling_cost(stencil, cuts);
        if (cost < best.cost) best = {cuts, cost};
      }
    }
  };
  if (stencil.rank() == 1) vary(0, 0);
  for (Index second = 1; second < stencil.rank(); ++second) {
    for (Index first = 0; first < second; ++first) vary(first, second);
  }
  return best;
}

template <Scalar T>
class FftFilter final : public Filter<T> {
 public:
  explicit FftFilter(const Stencil& stencil) : FftFilter(stencil, cheapest_tiling(stencil).cuts) {}

  void run(InBlock<T> x, OutBlock<T> y) const override {
    for (Index j = 0; j < x.cols; ++j) {
      for_each_tile(out_, tile_,
                    [&](const Box& tile) { run_tile(x.col(j).data(), tile, y.col(j).data()); });
    }
  }

 private:
  using Entry = ComplexOf<T>;

  FftFilter(const Stencil& stencil, const std::vector<Cut>& cuts)
      : stencil_(stencil),
        out_(stencil.shape(&StencilAxis::out)),
        tile_(of_each_cut(cuts, &Cut::step)),
        window_(of_each_cut(cuts, &Cut::length)),
        window_size_(checked_size("convolution", window_)),
        lead_(stencil.rank()),
        plan_(ComplexScalar<T> ? Samples::complex : Samples::real, window_) {
    std::ranges::transform(cuts, lead_.data(), &Cut::lead);
    const Vector<Complex> spectrum = stencil.spectrum(window_, lead_);
    response_ = (spectrum / static_cast<double>(window_size_)).template cast<Entry>();
  }

  void run_tile(const T* x, const Box& tile, T* y) const {
    const Scratch<T> window(window_size_);
    const Scratch<Entry> spectrum(response_.size());
    Box part = Box::whole(window_);
    part.first = tile.first - lead_;
    stencil_.gather<T>(x, part, window_, window.data());
    plan_.execute(Direction::forward, real_data(window.data()), real_data(spectrum.data()));
    spectrum.vector().array() *= response_.array();
    plan_.execute(Direction::backward, real_data(spectrum.data()), real_data(window.data()));

    T* corner = y + offset_in(out_, tile.first);
    for_each_column(tile, [&](const Position& start) {
      std::copy_n(window.data() + offset_in(window_, start), tile.count[0],
                  corner + offset_in(out_, start));
    });
  }

  Stencil stencil_;
  Shape out_;
  Shape tile_;
  Shape window_;
  Index window_size_;
  Position lead_;
  FftwPlan<RealOf<T>> plan_;
  /// The kernel's spectrum, times the scale of the inverse FFT.
  Vector<Entry> response_;
};

}  // namespace

template <Scalar T>
std::unique_ptr<Filter<T>> fft_filter(const Stencil& stencil) {
  return std::make_unique<FftFilter<T>>(stencil);
}

double fft_filter_cost(const Stencil& stencil) { return cheapest_tiling(stencil).cost; }

#define SPARSOP_INSTANTIATE(T) template std::unique_ptr<Filter<T>> fft_filter<T>(const Stencil&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
