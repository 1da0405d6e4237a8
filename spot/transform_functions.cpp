#include <bit>
#include <numbers>

#include <sparsop/operators/operators.hpp>
#include <sparsop/spot/functions.hpp>

namespace sparsop::spot::detail {
namespace {

Value build_dct(const Call& call) { return dct(call.integer(0)); }

Value build_dct2(const Call& call) {
  return dct2(call.integer(0), call.integer_or(1, call.integer(0)));
}

Value build_dctn(const Call& call) { return dctn(call.integers(0)); }

Value build_dft(const Call& call) { return dft(call.integer(0), {.centered = call.flag(1)}); }

Value build_dft2(const Call& call) {
  return dft2(call.integer(0), call.integer_or(1, call.integer(0)), {.centered = call.flag(2)});
}

Value build_dftn(const Call& call) { return dftn(call.integers(0), {.centered = call.flag(1)}); }

Value build_real_dft(const Call& call) {
  return call[0].is_one_by_one() ? Value(real_dft(call.integer(0)))
                                 : Value(real_dftn(call.integers(0)));
}

Value build_packed_dft(const Call& call) { return packed_dft(call.integer(0)); }

Value build_hadamard(const Call& call) {
  return hadamard(call.integer(0), {.normalized = call.flag(1)});
}

/// The arguments from `first` on are the family, the taps, the levels, the redundancy and the
/// phase.
Value wavelet_of(const Shape& shape, const Call& call, std::size_t first) {
  const bool is_haar = call.choice<bool>(first, {{"daubechies", false}, {"haar", true}});
  if (call.has(first + 4)) {
    const std::string& phase = call[first + 4].text(call.what(first + 4));
    require(phase == sparsop::detail::lower_case(phase),
            "as in Spot, the phase must be in lower case, not '{}'", phase);
  }
  const WaveletOptions defaults;
  return waveletn(
      shape, {.taps = is_haar ? 2 : call.integer_or(first + 1, defaults.taps),
              .levels = call.integer_or(first + 2, defaults.levels),
              .redundant = call.flag(first + 3),
              .phase = call.choice<Phase>(
                  first + 4, {{"min", Phase::min}, {"max", Phase::max}, {"mid", Phase::mid}})});
}

Value build_wavelet(const Call& call) { return wavelet_of({call.integer(0)}, call, 1); }
Value build_wavelet2(const Call& call) {
  return wavelet_of({call.integer(0), call.integer(1)}, call, 2);
}
Value build_waveletn(const Call& call) { return wavelet_of(call.integers(0), call, 1); }

Value haar_of(const Shape& shape, const Call& call, std::size_t first) {
  const Index levels = call.integer_or(first, WaveletOptions().levels);
  const Index size = sparsop::detail::checked_size("opHaar", shape);
  require(levels <= std::countr_zero(static_cast<std::size_t>(size)),
          "{} levels of Haar's transform need a multiple of 2^{} samples, not {}; opWavelet pads",
          levels, levels, size);
  return waveletn(shape, {.taps = 2, .levels = levels, .redundant = call.flag(first + 1)});
}

Value build_haar(const Call& call) { return haar_of({call.integer(0)}, call, 1); }

Value build_haar2(const Call& call) {
  return haar_of({call.integer(0), call.integer_or(1, call.integer(0))}, call, 2);
}

Value build_curvelet(const Call& call) {
  call.choice<bool>(4, {{"wrap", true}});
  return curvelet(call.integer(0), call.integer(1),
                  {call.maybe_integer(2), call.integer_or(3, CurveletOptions().angles)});
}

Value build_gabor(const Call& call) {
  const GaborOptions options{call.maybe_integer(2), call.maybe_integer(3)};
  const auto build = [&](const auto& window) {
    return call.flag(4) ? Value(real_gabor(call.integer(0), window, options))
                        : Value(gabor(call.integer(0), window, options));
  };
  return call.numbers(1).size() == 1 ? build(call.integer(1)) : build(call.reals(1));
}

Value build_radon(const Call& call) {
  const Vector<double> angles = call.reals(2) * (std::numbers::pi / 180);
  return radon(call.integer(0), call.integer(1), angles,
               {call.maybe_integer(3), call.maybe_real(4).value_or(1)});
}

}  // namespace

std::vector<Function> transform_functions() {
  const std::string rest = "family='Daubechies', taps=8, levels=5, redundant=false, phase='min')";
  return {
      {{"opDCT", "opDCT(n)", "orthonormal DCT-II"}, 1, 1, build_dct},
      {{"opDCT2", "opDCT2(m, n=m)", "DCT of an image"}, 1, 2, build_dct2},
      {{"opDCTN", "opDCTN(shape)", "DCT of an array"}, 1, 1, build_dctn},
      {{"opDFT", "opDFT(n, centered=false)", "unitary DFT"}, 1, 2, build_dft},
      {{"opDFT2", "opDFT2(m, n=m, centered=false)", "DFT of an image"}, 1, 3, build_dft2},
      {{"opDFTN", "opDFTN(shape, centered=false)", "DFT of an array"}, 1, 2, build_dftn},
      {{"opRealDFT", "opRealDFT(shape)", "half spectrum of real data"}, 1, 1, build_real_dft},
      {{"opPackedDFT", "opPackedDFT(n)", "the same as n real numbers"}, 1, 1, build_packed_dft},
      {{"opHadamard", "opHadamard(n, normalized=false)", "Walsh-Hadamard"}, 1, 2, build_hadamard},
      {{"opWavelet", "opWavelet(n, " + rest, "wavelet analysis"}, 1, 6, build_wavelet},
      {{"opWavelet2", "opWavelet2(m, n, ...)", "the same of an image"}, 2, 7, build_wavelet2},
      {{"opWaveletN", "opWaveletN(shape, ...)", "the same of an array"}, 1, 6, build_waveletn},
      {{"opHaar", "opHaar(n, levels=5, redundant=false)", "Haar analysis"}, 1, 3, build_haar},
      {{"opHaar2", "opHaar2(m, n=m, ...)", "the same of an image"}, 1, 4, build_haar2},
      {{"opCurvelet", "opCurvelet(m, n, scales, angles=16, type='WRAP')", "real curvelet analysis"},
       2,
       5,
       build_curvelet},
      {{"opGabor", "opGabor(n, window, hop, channels, real=false)", "windowed DFT, a tight frame"},
       2,
       5,
       build_gabor},
      {{"opRadon", "opRadon(m, n, degrees, detectors, spacing=1)", "parallel-beam projections"},
       3,
       5,
       build_radon},
  };
}

}  // namespace sparsop::spot::detail
