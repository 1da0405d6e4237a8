#pragma once

#include <sparsop/base/shape.hpp>
#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/operators/multiscale/daubechies.hpp>

namespace sparsop {

struct WaveletOptions {
  /// The length of the Daubechies filter. 2 is Haar's.
  Index taps = 8;
  /// Lowered, if need be, until 2^levels fits into every chosen axis longer than 1.
  Index levels = 5;
  /// Keep every shift: no decimation, and so invariance to translation.
  bool redundant = false;
  Phase phase = Phase::min;
  /// Divide the filters of the redundant form by sqrt(2), which makes it a tight frame.
  bool normalized = false;
  /// The axes to transform. By default, all.
  Axes axes{};
};

/// Periodic wavelet analysis, from an array to its coefficients. Each chosen axis longer than 1 is
/// first extended symmetrically to a multiple of 2^levels, and the transform is orthogonal exactly
/// when none had to be. O(n taps), times the number of bands in the redundant form.
///
/// The ordinary form has the padded shape, with the coarsest coefficients in the leading corner.
/// The redundant form has one more axis, the last, for its bands: the coarsest approximation, and
/// then the details of each level from the finest on.
class Wavelet : public detail::Facade<Wavelet> {
 public:
  explicit Wavelet(const Shape& shape, const WaveletOptions& options = {});

  Index levels() const { return options_.levels; }
  const Shape& padded_shape() const { return padded_; }

  /// Undoes the levels and crops: synthesis() * W = I. It is the adjoint where W is orthogonal.
  /// Otherwise it is neither the adjoint nor the least-squares inverse, which is pinv(W).
  Operator synthesis() const;

 private:
  struct Layout;
  explicit Wavelet(const Layout& layout);

  Shape shape_;
  Shape padded_;
  WaveletOptions options_;
};

inline Wavelet wavelet(Index n, const WaveletOptions& options = {}) {
  return Wavelet({n}, options);
}

inline Wavelet wavelet2(Index rows, Index cols, const WaveletOptions& options = {}) {
  return Wavelet({rows, cols}, options);
}

inline Wavelet waveletn(const Shape& shape, const WaveletOptions& options = {}) {
  return Wavelet(shape, options);
}

inline Wavelet haar(Index n, Index levels = 5) { return wavelet(n, {.taps = 2, .levels = levels}); }

inline Wavelet haar2(Index rows, Index cols, Index levels = 5) {
  return wavelet2(rows, cols, {.taps = 2, .levels = levels});
}

SPARSOP_COMPILED_MODEL(Wavelet);

}  // namespace sparsop
