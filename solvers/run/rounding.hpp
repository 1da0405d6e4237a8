// How far rounding has moved a product. A matrix-free operator shows no entries from which to bound
// that, so it is measured: the product is taken again with its argument scaled, which rounds
// differently.
#pragma once

#include <functional>

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// How far the products with dual vectors of this precision may be from cancelling, as A'y and W'u
/// must, relative to their size.
inline double allowed_mismatch(double precision) {
  return precision > epsilon<double> ? 1e-5 : 1e-10;
}

/// The products that a full measurement takes.
inline constexpr int rounding_samples = 6;

/// The largest size(e) over samples e of the error in the product Mv. Each sample is enlarged, so
/// that the result exceeds the size of the true error.
double measure_rounding(const LinearMap& M, const WorkVector& v, const WorkVector& Mv,
                        const std::function<double(WorkVector& error)>& size,
                        int samples = rounding_samples);

}  // namespace sparsop::detail
