#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/transforms/radon.hpp>

namespace sparsop::detail::factory {

inline Operator make_radon(const Arguments& a) {
  const Shape& shape = a.integers("shape");
  const RadonOptions options{.detectors = a.maybe<Index>("detectors"),
                             .spacing = a.real("spacing")};
  const Index* count = std::get_if<Index>(&a["angles"]);
  return count != nullptr ? radon(shape[0], shape[1], *count, options)
                          : radon(shape[0], shape[1], a.array("angles").vector(), options);
}

inline std::vector<OperatorEntry> radon_entries() {
  return {{"radon",
           "parallel-beam projections",
           {{"shape", Kind::image_shape},
            {"angles", Kind::count_or_vector},
            {"detectors", Kind::integer, Unset()},
            {"spacing", Kind::real, RadonOptions().spacing}},
           make_radon}};
}

}  // namespace sparsop::detail::factory
