// The FFT of the image; for each wedge, its window, the wrap on to a small rectangle, and an
// inverse FFT there. The spectrum of a real image is symmetric, so the wedges of half a turn are
// enough, and sqrt(2) times the real and imaginary parts of each stand for it and its mirror image.
#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>
#include <tuple>

#include <sparsop/base/lazy.hpp>
#include <sparsop/base/memory.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/multiscale/curvelet.hpp>
#include <sparsop/operators/multiscale/curvelet_tiling.hpp>

namespace sparsop {

struct Curvelet::Plan {
  template <class Real>
  using Ffts = std::map<Shape, detail::FftwPlan<Real>>;

  /// A wedge with the bands that it fills. The coarsest has no imaginary part.
  struct Piece {
    const detail::Wedge& wedge;
    const CurveletBand& real;
    const CurveletBand* imaginary;

    Index size() const { return real.rows * real.cols; }
  };

  template <class Visitor>
  void for_each_piece(const Visitor& visit) const {
    for (std::size_t scale = 0; scale < wedges.size(); ++scale) {
      const std::size_t half = wedges[scale].size();
      for (std::size_t l = 0; l < half; ++l) {
        if (wedges[scale][l].samples.empty()) continue;
        visit(Piece{wedges[scale][l], bands[scale][l],
                    scale > 0 ? &bands[scale][half + l] : nullptr});
      }
    }
  }

  /// Makes both FFTs unitary, and counts the mirror image.
  double scale_of(const Piece& piece) const {
    return std::sqrt(
        (piece.imaginary != nullptr ? 2 : 1) /
        (static_cast<double>(piece.size()) * static_cast<double>(shape[0] * shape[1])));
  }

  template <class Real>
  void fft(const Shape& size, detail::Direction direction, const Scratch<std::complex<Real>>& in,
           const Scratch<std::complex<Real>>& out) const {
    const Ffts<Real>& plans = std::get<detail::Lazy<Ffts<Real>>>(ffts).get([&] {
      Ffts<Real> made;
      const auto add = [&](const Shape& key) {
        made.try_emplace(key, detail::Samples::complex, key);
      };
      add(shape);
      for_each_piece([&](const Piece& piece) { add(piece.wedge.rectangle); });
      return made;
    });
    plans.at(size).execute(direction, detail::real_data(in.data()), detail::real_data(out.data()));
  }

  Shape shape;
  std::vector<std::vector<detail::Wedge>> wedges;
  std::vector<std::vector<CurveletBand>> bands;
  Index coefficients = 0;
  std::tuple<detail::Lazy<Ffts<float>>, detail::Lazy<Ffts<double>>> ffts;
};

Curvelet::Curvelet(Index rows, Index cols, const CurveletOptions& options) {
  constexpr Index most_pixels = Index{1} << 30;
  constexpr Index most_angles = 1024;
  const auto doublings = [](Index n) {
    return static_cast<Index>(std::bit_width(static_cast<std::size_t>(n - 1)));
  };
  require(detail::checked_size("curvelet", {rows, cols}) <= most_pixels,
          "curvelet: a {} x {} image has more than 2^30 pixels", rows, cols);
  const Index scales =
      options.scales.value_or(std::max<Index>(doublings(std::min(rows, cols)) - 3, 1));
  const Index most_scales = doublings(std::max(rows, cols)) + 1;
  require(scales >= 1 && scales <= most_scales,
          "curvelet: a {} x {} image has from 1 to {} scales, not {}", rows, cols, most_scales,
          scales);
  require(options.angles >= 8 && options.angles <= most_angles && options.angles % 4 == 0,
          "curvelet: the number of angles must be a multiple of 4 from 8 to {}, got {}",
          most_angles, options.angles);

  // Each pixel has a weight and two places in the tiling, and a product takes two complex copies.
  detail::require_memory("the curvelet transform", 48 * static_cast<double>(rows * cols));
  auto plan = std::make_shared<Plan>();
  plan->shape = {rows, cols};
  plan->wedges = detail::curvelet_tiling(rows, cols, scales, options.angles);
  for (const std::vector<detail::Wedge>& ring : plan->wedges) {
    const int halves = plan->bands.empty() ? 1 : 2;
    std::vector<CurveletBand>& bands = plan->bands.emplace_back();
    for (int half = 0; half < halves; ++half) {
      for (const detail::Wedge& wedge : ring) {
        bands.push_back(
            {plan->coefficients, wedge.rectangle[0], wedge.rectangle[1], wedge.direction});
        plan->coefficients += wedge.rectangle[0] * wedge.rectangle[1];
      }
    }
  }
  plan_ = std::move(plan);
}

Index Curvelet::rows() const { return plan_->coefficients; }

Index Curvelet::cols() const { return plan_->shape[0] * plan_->shape[1]; }

Space Curvelet::domain() const { return Space::shaped(plan_->shape); }

std::string Curvelet::name() const {
  return fmt::format("curvelet({}, {} scales)", detail::shape_text(plan_->shape), scales());
}

Index Curvelet::scales() const { return std::ssize(plan_->bands); }

Index Curvelet::angles(Index scale) const {
  require(scale >= 0 && scale < scales(), "curvelet: scale {} is outside 0 to {}", scale,
          scales() - 1);
  return std::ssize(plan_->bands[scale]);
}

const CurveletBand& Curvelet::band(Index scale, Index angle) const {
  require(angle >= 0 && angle < angles(scale), "curvelet: angle {} is outside 0 to {} at scale {}",
          angle, angles(scale) - 1, scale);
  return plan_->bands[scale][angle];
}

template <class T>
void Curvelet::multiply(In<T> x, Out<T> y) const {
  using Entry = std::complex<T>;
  const Scratch<Entry> image(cols());
  const Scratch<Entry> spectrum(cols());
  image.vector() = x.template cast<Entry>();
  plan_->fft(plan_->shape, detail::Direction::forward, image, spectrum);

  plan_->for_each_piece([&](const Plan::Piece& piece) {
    const Scratch<Entry> wrapped(piece.size());
    const Scratch<Entry> values(piece.size());
    const double scale = plan_->scale_of(piece);
    wrapped.vector().setZero();
    for (const detail::WedgeSample& sample : piece.wedge.samples) {
      wrapped.data()[sample.wrapped] =
          static_cast<T>(scale * sample.weight) * spectrum.data()[sample.frequency];
    }
    plan_->fft(piece.wedge.rectangle, detail::Direction::backward, wrapped, values);
    y.segment(piece.real.offset, piece.size()) = values.vector().real();
    if (piece.imaginary != nullptr)
      y.segment(piece.imaginary->offset, piece.size()) = values.vector().imag();
  });
}

template <class T>
void Curvelet::multiply_adjoint(In<T> y, Out<T> x) const {
  using Entry = std::complex<T>;
  const Scratch<Entry> spectrum(cols());
  const Scratch<Entry> image(cols());
  spectrum.vector().setZero();

  plan_->for_each_piece([&](const Plan::Piece& piece) {
    const Scratch<Entry> values(piece.size());
    const Scratch<Entry> wrapped(piece.size());
    const double scale = plan_->scale_of(piece);
    values.vector() = y.segment(piece.real.offset, piece.size()).template cast<Entry>();
    if (piece.imaginary != nullptr)
      values.vector().imag() = y.segment(piece.imaginary->offset, piece.size());
    plan_->fft(piece.wedge.rectangle, detail::Direction::forward, values, wrapped);
    for (const detail::WedgeSample& sample : piece.wedge.samples) {
      spectrum.data()[sample.frequency] +=
          static_cast<T>(scale * sample.weight) * wrapped.data()[sample.wrapped];
    }
  });

  plan_->fft(plan_->shape, detail::Direction::backward, spectrum, image);
  x = image.vector().real();
}

SPARSOP_INSTANTIATE_KERNELS(Curvelet, float)
SPARSOP_INSTANTIATE_KERNELS(Curvelet, double)

}  // namespace sparsop
