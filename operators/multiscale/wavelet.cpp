#include <algorithm>
#include <bit>
#include <cmath>

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/leaves/padding.hpp>
#include <sparsop/operators/multiscale/filter_bank.hpp>
#include <sparsop/operators/multiscale/wavelet.hpp>

namespace sparsop {
namespace {

/// The transform along every axis. In the redundant form the filters are scaled to the given gain.
Operator filter_bank_of(Shape padded, const WaveletOptions& options, double gain) {
  Vector<double> low = daubechies_filter(options.taps, options.phase);
  if (options.levels == 0) return eye(detail::checked_size("wavelet", padded));
  if (options.redundant) low *= std::sqrt(gain / 2);
  Vector<double> high = low.reverse();
  for (Index j = 1; j < high.size(); j += 2) high[j] = -high[j];
  std::erase(padded, 1);
  detail::FilterBank bank{{low, high}, padded, options.levels};
  return options.redundant ? detail::undecimated_transform(std::move(bank), gain)
                           : detail::decimated_transform(std::move(bank));
}

/// The transform of a padded array, along the chosen axes.
Operator levels_of(const Shape& padded, const WaveletOptions& options, double gain) {
  const Shape slice = detail::lengths_along("wavelet", padded, options.axes);
  const Operator bank = filter_bank_of(slice, options, gain);
  Shape coefficients = slice;
  if (options.redundant) coefficients.push_back(bank.rows() / bank.cols());
  const Operator shaped = with_shapes(bank, slice, coefficients);
  return options.axes.empty() ? shaped : detail::along_axes(shaped, padded, options.axes);
}

double analysis_gain(const WaveletOptions& options) { return options.normalized ? 1 : 2; }

}  // namespace

struct Wavelet::Layout {
  Layout(const Shape& given, WaveletOptions wanted)
      : shape(given), padded(given), options(std::move(wanted)) {
    require(options.levels >= 0, "wavelet: the number of levels must be at least 0, got {}",
            options.levels);
    const Shape slice = detail::lengths_along("wavelet", shape, options.axes);
    if (detail::checked_size("wavelet", slice) == 1) options.levels = 0;
    for (const Index n : slice) {
      const auto fitting = static_cast<Index>(std::bit_width(static_cast<std::size_t>(n))) - 1;
      if (n > 1) options.levels = std::min(options.levels, fitting);
    }
    const Index unit = Index{1} << options.levels;
    for (const Index axis : detail::chosen_axes("wavelet", shape, options.axes)) {
      Index& n = padded[axis];
      if (n > 1) n = detail::checked_product("wavelet", ((n - 1) / unit) + 1, unit);
    }
  }

  std::string name() const {
    constexpr std::array phases{"", ", max phase", ", mid phase"};
    return fmt::format("wavelet({}{}, {} taps, {} levels{}{}{})", detail::shape_text(shape),
                       detail::axes_text(options.axes), options.taps, options.levels,
                       phases.at(static_cast<std::size_t>(options.phase)),
                       options.redundant ? ", redundant" : "",
                       options.redundant && options.normalized ? ", normalized" : "");
  }

  Operator analysis() const {
    const Operator levels = levels_of(padded, options, analysis_gain(options));
    return padded == shape ? levels : product({levels, extension(shape, padded)});
  }

  Shape shape;
  Shape padded;
  WaveletOptions options;
};

Wavelet::Wavelet(const Shape& shape, const WaveletOptions& options)
    : Wavelet(Layout(shape, options)) {}

Wavelet::Wavelet(const Layout& layout)
    : Facade(layout.name(), layout.analysis()),
      shape_(layout.shape),
      padded_(layout.padded),
      options_(layout.options) {}

Operator Wavelet::synthesis() const {
  const Operator undo = adjoint(levels_of(padded_, options_, 1 / analysis_gain(options_)));
  return detail::Named<false>(
      "synthesis of " + name(),
      padded_ == shape_ ? undo : product({extension(padded_, shape_), undo}));
}

}  // namespace sparsop
