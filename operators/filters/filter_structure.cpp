// What a stencil's frequency response tells: a bound on its norm, and its inverse.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/filters/filter.hpp>

namespace sparsop::detail {
namespace {

double largest_modulus(const Vector<Complex>& values) {
  double largest = 0;
  for (const Complex value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

/// A bound on the frequency response. A long signal does not need a long FFT for it: between N
/// samples, the response of k taps rises by at most 1 / cos(pi (k - 1) / 2N).
double peak_response(const Stencil& stencil) {
  constexpr double most_points = 0x1p24;
  const bool is_volume = stencil.rank() > 2;
  Shape grid;
  double points = 1;
  double rise = 1;
  for (const StencilAxis& axis : stencil.axes) {
    const Index whole = stencil.embedding_length(axis);
    const Index fine = smooth_length((is_volume ? 8 : 16) * axis.taps);
    grid.push_back(std::min(whole, fine));
    points *= static_cast<double>(grid.back());
    if (whole <= fine) continue;
    rise /= std::cos(std::numbers::pi * static_cast<double>(axis.taps - 1) /
                     static_cast<double>(2 * fine));
  }
  // The grid of a volume is dear, and gains nothing for a blur, whose peak is at frequency 0.
  const double sum = stencil.taps.cwiseAbs().sum();
  if (is_volume && (points > most_points || std::abs(stencil.taps.sum()) > 0.99 * sum)) return sum;
  return std::min(rise * largest_modulus(stencil.spectrum(grid, Position::Zero(stencil.rank()))),
                  sum);
}

/// A reflecting convolution mirrors x along d axes, which multiplies its norm by sqrt(2^d),
/// convolves cyclically, and crops. So the peak response is no bound, but these three are:
///  - sqrt(2^d) times the peak;
///  - the peak, plus sqrt(2^d) times the sum of |taps - even part|. A kernel that is even along
///    each axis has the DCT's basis as eigenvectors, and its response as eigenvalues;
///  - the root of the largest row sum times the largest column sum. An even kernel that lies above
///    the moduli of the taps bounds the columns, since each of its own adds up to its sum.
double reflecting_norm_bound(const Stencil& stencil) {
  Shape grid;
  Position lowest_lag(stencil.rank());
  double gain = 1;
  for (Index k = 0; k < stencil.rank(); ++k) {
    const StencilAxis& axis = stencil.axes[k];
    const Index reach = std::max(-axis.lag, axis.highest_lag());
    grid.push_back(std::min((2 * reach) + 1, stencil.period(axis)));
    lowest_lag[k] = -(grid[k] / 2);
    if (reach > 0) gain *= std::numbers::sqrt2;
  }
  const Vector<Complex> taps = stencil.wrapped_taps(grid, lowest_lag);
  Vector<Complex> even = taps;
  Vector<double> above = taps.cwiseAbs();
  Index stride = 1;
  for (Index k = 0; k < stencil.rank(); stride *= grid[k++]) {
    for (Index i = 0; i < taps.size(); ++i) {
      const Index lag = lowest_lag[k] + (i / stride % grid[k]);
      if (lag <= 0) continue;
      const Index mirror = i - (2 * lag * stride);
      even[i] = even[mirror] = (even[i] + even[mirror]) / 2.0;
      above[i] = above[mirror] = std::max(above[i], above[mirror]);
    }
  }
  const double peak = peak_response(stencil);
  return std::min({gain * peak, peak + (gain * (taps - even).cwiseAbs().sum()),
                   std::sqrt(taps.cwiseAbs().sum()) * std::sqrt(above.sum())});
}

}  // namespace

Structure filter_structure(const Stencil& stencil) {
  using enum ConvolutionBoundary;
  Structure claims{.norm_bound = stencil.boundary == reflect ? reflecting_norm_bound(stencil)
                                                             : peak_response(stencil)};
  const Index nonzeros = (stencil.taps.array() != Complex(0)).count();
  // Zero, or a multiple of a shift.
  if (nonzeros == 0 || (nonzeros == 1 && stencil.boundary == periodic))
    claims.row_gram = claims.column_gram = std::norm(stencil.taps.sum());
  return claims;
}

ReciprocalStencil reciprocal_stencil(const Stencil& stencil) {
  ReciprocalStencil result{{{}, stencil.is_complex, stencil.axes, stencil.boundary}};
  Stencil& inverse = result.stencil;
  for (StencilAxis& axis : inverse.axes) {
    axis.taps = stencil.embedding_length(axis);
    axis.lag = 0;
  }
  const Shape grid = inverse.shape(&StencilAxis::taps);
  const Index points = checked_size("convolution", grid);
  Vector<Complex> spectrum = stencil.spectrum(grid, Position::Zero(stencil.rank()));
  const double noise = 64 * std::numeric_limits<double>::epsilon() * largest_modulus(spectrum);
  for (Complex& value : spectrum) {
    result.is_inverse = result.is_inverse && std::abs(value) > noise;
    value = std::abs(value) > noise ? 1.0 / (static_cast<double>(points) * value) : 0;
  }
  inverse.taps.resize(points);
  double* reals = real_data(inverse.taps.data());
  FftwPlan<double>(stencil.is_complex ? Samples::complex : Samples::real, grid)
      .execute(Direction::backward, real_data(spectrum.data()), reals);
  if (!stencil.is_complex) {
    for (Index i = points; i-- > 0;) inverse.taps[i] = double{reals[i]};
  }
  return result;
}

}  // namespace sparsop::detail
