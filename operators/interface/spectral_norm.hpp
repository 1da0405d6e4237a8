// Estimating |A| by Lanczos's process on A'A. `normal` applies A'A, so that a solver can count the
// products, and `like` is any vector of A's domain.
#pragma once

#include <cstdint>
#include <optional>

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// When the estimate is good enough. The defaults serve a step size.
struct NormAccuracy {
  /// The relative rise in one step.
  double tolerance = 1e-3;
  /// An isolated largest value takes some steps to stand out from a cluster below it.
  Index fewest_steps = 8;
  Index most_steps = 60;
  /// An estimate this large ends the search.
  double enough = std::numeric_limits<double>::infinity();
  std::uint64_t seed = 0;
};

/// |A|, if AA' or A'A is known to be cI.
std::optional<double> exact_norm(const Structure& structure);

/// An estimate from below.
double spectral_norm_estimate(const LinearMap& normal, const WorkVector& like,
                              const NormAccuracy& accuracy = {});

/// |A| for a step size: exact if known, and otherwise 2% above the estimate.
double spectral_norm_bound(const Structure& structure, const LinearMap& normal,
                           const WorkVector& like);
/// The bound for an operator whose products are not counted.
double spectral_norm_bound(const Operator& W, const WorkVector& like);

}  // namespace sparsop::detail
