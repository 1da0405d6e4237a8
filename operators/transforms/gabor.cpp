#include <algorithm>
#include <cmath>
#include <numbers>

#include <sparsop/base/array.hpp>
#include <sparsop/base/memory.hpp>
#include <sparsop/base/stored.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/transforms/dft.hpp>
#include <sparsop/operators/transforms/gabor.hpp>
#include <sparsop/operators/transforms/real_dft.hpp>

namespace sparsop {
namespace {

Vector<double> tight_window(Vector<double> window, Index hop) {
  detail::require_finite("gabor: the window", window);
  for (Index phase = 0; phase < hop; ++phase) {
    double cover = 0;
    for (Index j = phase; j < window.size(); j += hop) cover = std::hypot(cover, window[j]);
    require(cover > 0, "gabor: with a hop of {}, the window of length {} leaves samples uncovered",
            hop, window.size());
    for (Index j = phase; j < window.size(); j += hop) window[j] /= cover;
  }
  return window;
}

Vector<double> default_window(Index length) {
  require(length >= 1, "gabor: the window's length must be at least 1, got {}", length);
  detail::require_room_for_table("gabor: the window", static_cast<double>(length));
  Vector<double> window(length);
  for (Index j = 0; j < length; ++j) {
    const double place = (static_cast<double>(j) + 0.5) / static_cast<double>(length);
    window[j] = std::pow(std::sin(std::numbers::pi * place), 2);
  }
  return window;
}

/// Cuts out windowed frames and hands them to a unitary Transform, a batch at a time.
template <class Transform>
class Gabor : public detail::TestedLeaf<Gabor<Transform>> {
 public:
  static constexpr bool complex_valued = Transform::complex_valued;
  static constexpr bool real_kernels = Transform::real_kernels;

  Gabor(Index n, const Vector<double>& window, const GaborOptions& options)
      : n_(n),
        length_(window.size()),
        hop_(options.hop.value_or(std::max<Index>(length_ / 4, 1))),
        transform_(std::max<Index>(options.channels.value_or(length_), 1)) {
    require(n >= 1 && length_ >= 1 && hop_ >= 1,
            "gabor: n, the window's length and the hop must be at least 1, got {}, {} and {}", n,
            length_, hop_);
    require(options.channels.value_or(length_) >= length_,
            "gabor: {} channels are too few for a window of length {}", channels(), length_);
    window_ = std::make_shared<const detail::Stored<Vector, double>>(tight_window(window, hop_));
    frames_ = detail::checked_sum("gabor", ((n - 1) / hop_) + 1, (length_ - 1) / hop_);
    detail::checked_product("gabor", frames_, channels());
  }

  Index rows() const { return channels() * frames_; }
  Index cols() const { return n_; }
  Space range() const { return Space::shaped({channels(), frames_}); }
  std::string name() const {
    return fmt::format("{}gabor({}, window {}, hop {})", complex_valued ? "" : "real_", n_, length_,
                       hop_);
  }
  Structure structure() const {
    return rows() == cols() ? Structure::unitary() : Structure{.column_gram = 1, .norm_bound = 1};
  }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    const Vector<RealOf<T>>& window = window_->template in_precision_of<T>();
    detail::for_each_batch(channels(), frames_, [&](Index first, Index count) {
      const Scratch<T> frames(channels(), count);
      frames.vector().setZero();
      for (Index m = 0; m < count; ++m) {
        const auto [sample, tap, size] = overlap(first + m);
        frames.block().col(m).segment(tap, size) =
            window.segment(tap, size).cwiseProduct(x.segment(sample, size));
      }
      transform_.template multiply_block<T>(
          frames.block(), {y.data() + (first * channels()), channels(), count, channels()});
    });
  }

  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    const Vector<RealOf<T>>& window = window_->template in_precision_of<T>();
    x.setZero();
    detail::for_each_batch(
        channels(), frames_,
        [&](Index first, Index count) {
          const Scratch<T> frames(channels(), count);
          transform_.template multiply_adjoint_block<T>(
              {y.data() + (first * channels()), channels(), count, channels()}, frames.block());
          for (Index m = 0; m < count; ++m) {
            const auto [sample, tap, size] = overlap(first + m);
            x.segment(sample, size) +=
                window.segment(tap, size).cwiseProduct(frames.block().col(m).segment(tap, size));
          }
        },
        0);  // Frames overlap, so one thread adds them all.
  }

 private:
  Index channels() const { return transform_.rows(); }

  /// The part of a frame that lies within the signal.
  struct Overlap {
    Index sample;
    Index tap;
    Index size;
  };
  Overlap overlap(Index frame) const {
    const Index start = (frame - ((length_ - 1) / hop_)) * hop_;
    const Index sample = std::max<Index>(start, 0);
    return {sample, sample - start, std::min(start + length_, n_) - sample};
  }

  Index n_;
  Index length_;
  Index hop_;
  Index frames_ = 0;
  Transform transform_;
  std::shared_ptr<const detail::Stored<Vector, double>> window_;
};

}  // namespace

detail::Named<true> gabor(Index n, const Vector<double>& window, const GaborOptions& options) {
  return detail::typed_for<Complex>(Gabor<Dft>(n, window, options));
}

detail::Named<true> gabor(Index n, Index window_length, const GaborOptions& options) {
  return gabor(n, default_window(window_length), options);
}

Operator real_gabor(Index n, const Vector<double>& window, const GaborOptions& options) {
  return Gabor<PackedDft>(n, window, options);
}

Operator real_gabor(Index n, Index window_length, const GaborOptions& options) {
  return real_gabor(n, default_window(window_length), options);
}

}  // namespace sparsop
