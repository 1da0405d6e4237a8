#pragma once

#include <functional>

#include <sparsop/solvers/vectors/work_vector.hpp>

namespace sparsop::detail {

/// |A| for a step size: exact if known, and otherwise 2% above a Lanczos estimate from a fixed
/// start. gram(v, image) sets image = A'A v, and `like` is any vector of the domain.
double spectral_norm_bound(const Structure& structure, const WorkVector& like,
                           const std::function<void(const WorkVector&, WorkVector&)>& gram);

/// That estimate itself, which is at most |A|.
double spectral_norm_estimate(const WorkVector& like,
                              const std::function<void(const WorkVector&, WorkVector&)>& gram);

/// The bound for an analysis operator, whose products are not counted.
double analysis_norm_bound(const Operator& W, const WorkVector& like);

}  // namespace sparsop::detail
