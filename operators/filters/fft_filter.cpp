#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include <sparsop/base/blocks.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/filters/stencil.hpp>

namespace sparsop::detail {
namespace {

/// Along one axis, a window of `length` inputs that starts `lead` before a tile gives its `step`
/// outputs.
struct Cut {
  Index length;
  Index lead;
  Index step;
};

/// The whole axis at once, or overlap-save with a power of two.
std::vector<Cut> possible_cuts(const Stencil& stencil, std::size_t axis) {
  const Index taps = stencil.length(axis);
  const Index whole = stencil.embedding_length(axis);
  std::vector<Cut> cuts{{whole, 0, stencil.out[axis]}};
  for (auto length = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(taps)));
       length / 2 < stencil.out[axis] + taps; length *= 2) {
    cuts.push_back({length, stencil.highest_lag(axis), length - taps + 1});
  }
  return cuts;
}

struct Tiling {
  Cut rows{};
  Cut cols{};
  double cost = std::numeric_limits<double>::infinity();
};

/// The cost of one point in one pass of an FFT. It is higher for lengths with a large prime factor.
double pass_cost(Index length) {
  const double passes = std::log2(static_cast<double>(length));
  if (std::has_single_bit(static_cast<std::size_t>(length))) return passes;
  return (smooth_length(length) == length ? 2 : 8) * passes;
}

Tiling cheapest_tiling(const Stencil& stencil) {
  constexpr double per_pass = 0.35;
  constexpr double per_point = 4;
  constexpr double per_strided_point = 5;
  constexpr double per_tile = 300;
  constexpr double cached_points = 4096;
  constexpr double per_doubling_past_cache = 0.15;
  Tiling best;
  for (const Cut& rows : possible_cuts(stencil, 0)) {
    for (const Cut& cols : possible_cuts(stencil, 1)) {
      const Index tiles =
          (((stencil.out[0] - 1) / rows.step) + 1) * (((stencil.out[1] - 1) / cols.step) + 1);
      const double reals = (stencil.is_complex ? 1.5 : 1) * static_cast<double>(rows.length) *
                           static_cast<double>(cols.length);
      const double misses =
          1 + (per_doubling_past_cache * std::max(std::log2(reals / cached_points), 0.0));
      const double point = per_point + (cols.length > 1 ? per_strided_point : 0) +
                           (per_pass * (pass_cost(rows.length) + pass_cost(cols.length)));
      const double cost = static_cast<double>(tiles) * (per_tile + (reals * point * misses));
      if (cost < best.cost) best = {rows, cols, cost};
    }
  }
  return best;
}

template <Scalar T>
class FftFilter final : public Filter<T> {
 public:
  explicit FftFilter(const Stencil& stencil)
      : stencil_(stencil),
        tiling_(cheapest_tiling(stencil)),
        plan_(ComplexScalar<T> ? Samples::complex : Samples::real,
              Shape{tiling_.rows.length, tiling_.cols.length}) {
    const auto& [rows, cols, cost] = tiling_;
    const Matrix<Complex> spectrum =
        stencil.spectrum({rows.length, cols.length}, {rows.lead, cols.lead});
    const auto points = static_cast<double>(rows.length * cols.length);
    response_ = (In<Complex>(spectrum.data(), spectrum.size()) / points).template cast<Entry>();
  }

  void run(InBlock<T> x, OutBlock<T> y) const override {
    for (Index j = 0; j < x.cols; ++j) {
      const OutBlock<T> image{y.col(j).data(), stencil_.out[0], stencil_.out[1], stencil_.out[0]};
      for (Index col = 0; col < image.cols; col += tiling_.cols.step) {
        for (Index row = 0; row < image.rows; row += tiling_.rows.step) {
          run_tile(x.col(j).data(), {row, col}, image);
        }
      }
    }
  }

 private:
  using Entry = ComplexOf<T>;

  void run_tile(const T* x, Pair first, OutBlock<T> image) const {
    const auto& [rows, cols, cost] = tiling_;
    const Scratch<T> window(rows.length, cols.length);
    const Scratch<Entry> spectrum(response_.size());
    stencil_.gather<T>(x, {first[0] - rows.lead, first[1] - cols.lead}, window.block());
    plan_.execute(Direction::forward, real_data(window.data()), real_data(spectrum.data()));
    spectrum.vector().array() *= response_.array();
    plan_.execute(Direction::backward, real_data(spectrum.data()), real_data(window.data()));

    const Index height = std::min(rows.step, image.rows - first[0]);
    const Index width = std::min(cols.step, image.cols - first[1]);
    copy_block<T>(window.block().middle_rows(0, height).middle_cols(0, width),
                  image.middle_rows(first[0], height).middle_cols(first[1], width));
  }

  Stencil stencil_;
  Tiling tiling_;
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
