#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/multiscale/curvelet.hpp>
#include <sparsop/operators/multiscale/wavelet.hpp>

namespace sparsop::detail::factory {

inline Wavelet make_wavelet(const Arguments& a) {
  return waveletn(a.integers("shape"), {.taps = a.integer("taps"),
                                        .levels = a.integer("levels"),
                                        .redundant = a.flag("redundant"),
                                        .phase = a.word<Phase>("phase"),
                                        .normalized = a.flag("normalized"),
                                        .axes = a.axes()});
}

inline std::vector<OperatorEntry> multiscale_entries() {
  const WaveletOptions defaults;
  const Parameter levels{"levels", Kind::integer, defaults.levels};
  const Parameter redundant{"redundant", Kind::flag, defaults.redundant};
  const Parameter axes{"axes", Kind::axes, Unset()};
  const std::vector<Parameter> wavelet_parameters{
      {"shape", Kind::shape},
      {"taps", Kind::integer, defaults.taps},
      levels,
      redundant,
      choice("phase", defaults.phase, {"min", "max", "mid"}),
      {"normalized", Kind::flag, defaults.normalized},
      axes};
  return {
      {"wavelet", "wavelet analysis", wavelet_parameters,
       [](const Arguments& a) -> Operator { return make_wavelet(a); }},
      {"wavelet_synthesis", "undoes the wavelet analysis", wavelet_parameters,
       [](const Arguments& a) { return make_wavelet(a).synthesis(); }},
      {"haar",
       "Haar analysis",
       {{"shape", Kind::shape}, levels, redundant, axes},
       [](const Arguments& a) -> Operator {
         return waveletn(a.integers("shape"), {.taps = 2,
                                               .levels = a.integer("levels"),
                                               .redundant = a.flag("redundant"),
                                               .axes = a.axes()});
       }},
      {"curvelet",
       "real curvelet analysis",
       {{"shape", Kind::image_shape},
        {"scales", Kind::integer, Unset()},
        {"angles", Kind::integer, CurveletOptions().angles}},
       [](const Arguments& a) -> Operator {
         const Shape& shape = a.integers("shape");
         return curvelet(shape[0], shape[1],
                         {.scales = a.maybe<Index>("scales"), .angles = a.integer("angles")});
       }},
  };
}

}  // namespace sparsop::detail::factory
