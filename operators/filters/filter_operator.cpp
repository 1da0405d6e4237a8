// A stencil as a leaf: the choice of method, the structure and the inverse.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <tuple>

#include <sparsop/base/lazy.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/filters/stencil.hpp>

namespace sparsop::detail {
namespace {

double largest_modulus(const Matrix<Complex>& values) {
  double largest = 0;
  for (Index i = 0; i < values.size(); ++i) largest = std::max(largest, std::abs(values(i)));
  return largest;
}

/// The peak of the frequency response bounds the norm. A long signal does not need a long FFT for
/// it: between N samples, the response of k taps rises by at most 1 / cos(pi (k - 1) / 2N).
double filter_norm_bound(const Stencil& stencil) {
  Pair grid{};
  double rise = 1;
  for (const std::size_t axis : {0, 1}) {
    const Index taps = stencil.length(axis);
    const Index fine = smooth_length(16 * taps);
    grid[axis] = std::min(stencil.embedding_length(axis), fine);
    if (grid[axis] == stencil.embedding_length(axis)) continue;
    rise /=
        std::cos(std::numbers::pi * static_cast<double>(taps - 1) / static_cast<double>(2 * fine));
  }
  return std::min(rise * largest_modulus(stencil.spectrum(grid)), stencil.taps.cwiseAbs().sum());
}

Structure filter_structure(const Stencil& stencil) {
  Structure claims{.norm_bound = filter_norm_bound(stencil)};
  const Index nonzeros = (stencil.taps.array() != Complex(0)).count();
  if (nonzeros == 0 || (nonzeros == 1 && stencil.periodic)) {  // Zero, or a multiple of a shift.
    claims.row_gram = claims.column_gram = std::norm(stencil.taps.sum());
  }
  return claims;
}

/// A cyclic convolution is inverted by the one with the reciprocal spectrum.
PseudoInverse cyclic_pseudo_inverse(const std::string& name, const Stencil& stencil) {
  const auto [rows, cols] = stencil.in;
  Matrix<Complex> spectrum = stencil.spectrum(stencil.in);
  const double noise = 64 * std::numeric_limits<double>::epsilon() * largest_modulus(spectrum);
  bool invertible = true;
  for (Complex& value : std::span(spectrum.data(), spectrum.size())) {
    invertible = invertible && std::abs(value) > noise;
    value = std::abs(value) > noise ? 1.0 / (static_cast<double>(rows * cols) * value) : 0;
  }
  Stencil inverse{
      Matrix<Complex>(rows, cols), stencil.is_complex, stencil.in, stencil.in, {}, true};
  double* reals = real_data(inverse.taps.data());
  FftwPlan<double>(stencil.is_complex ? Samples::complex : Samples::real, Shape{rows, cols})
      .execute(Direction::backward, real_data(spectrum.data()), reals);
  if (!stencil.is_complex) {
    for (Index i = rows * cols; i-- > 0;) inverse.taps(i) = double{reals[i]};
  }
  return {filter_operator("pinv(" + name + ")", inverse, ConvolutionMethod::automatic), invertible,
          invertible};
}

template <bool ComplexTaps>
class FilterLeaf : public TestedLeaf<FilterLeaf<ComplexTaps>> {
 public:
  static constexpr bool complex_valued = ComplexTaps;
  static constexpr bool real_kernels = !ComplexTaps;

  FilterLeaf(std::string name, Stencil stencil, bool by_fft)
      : name_(std::move(name)), by_fft_(by_fft), structure_(filter_structure(stencil)) {
    shared_->stencil = std::move(stencil);
  }

  Index rows() const { return stencil().out[0] * stencil().out[1]; }
  Index cols() const { return stencil().in[0] * stencil().in[1]; }
  std::string name() const { return name_; }
  Structure structure() const { return structure_; }
  std::optional<PseudoInverse> pseudo_inverse() const {
    if (!stencil().periodic) return std::nullopt;
    return cyclic_pseudo_inverse(name_, stencil());
  }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    filter<T>(false).run(x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    filter<T>(true).run(y, x);
  }

 private:
  template <class Real>
  using BothWays = std::array<Lazy<std::unique_ptr<Filter<ComplexIf<ComplexTaps, Real>>>>, 2>;
  struct Shared {
    Stencil stencil;
    std::tuple<BothWays<float>, BothWays<double>> filters;
  };

  const Stencil& stencil() const { return shared_->stencil; }

  template <class T>
  const Filter<T>& filter(bool adjoint) const {
    return *std::get<BothWays<RealOf<T>>>(shared_->filters)[adjoint ? 1 : 0].get([&] {
      return (by_fft_ ? fft_filter<T> : direct_filter<T>)(adjoint ? stencil().adjoint()
                                                                  : stencil());
    });
  }

  std::string name_;
  bool by_fft_;
  Structure structure_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

}  // namespace

Operator filter_operator(std::string name, const Stencil& stencil, ConvolutionMethod method) {
  Stencil trimmed = stencil.trimmed();
  const bool by_fft = method == ConvolutionMethod::automatic
                          ? fft_filter_cost(trimmed) < direct_filter_cost(trimmed)
                          : method == ConvolutionMethod::fft;
  if (stencil.is_complex) return FilterLeaf<true>(std::move(name), std::move(trimmed), by_fft);
  return FilterLeaf<false>(std::move(name), std::move(trimmed), by_fft);
}

}  // namespace sparsop::detail
