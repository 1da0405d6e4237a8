// The primal-dual splitting for a sum of terms f(Kx). With a step s for each term, a matrix
// M >= sum s K'K, and the state z = x - M^-1 sum K'u and h = u - s Kx, it reads
//
//     x = z, or the prox at z of one term whose KK' is cI
//     u = the prox of s f* at h + 2 s Kx, for each other term
//
// Under a diagonal M it is the method of Chambolle and Pock (2011), and where M = sum s K'K it is
// ADMM. If smooth terms give their gradient for u, it is that of Condat (2013) and Vu (2013).
#pragma once

#include <sparsop/solvers/engine/acceleration/fixed_point.hpp>
#include <sparsop/solvers/engine/sums/first_steps.hpp>

namespace sparsop::detail {

struct SplittingChoices {
  /// The term that is taken by its prox. It needs an M that is a multiple of I, or if it takes
  /// uneven steps a diagonal one.
  std::optional<std::size_t> proximal{};
  bool takes_gradients = false;
  /// Whether the steps follow the distances that x and each u move.
  bool adapts = true;
};

/// It goes on from search.now, and keeps that up to date. The envelopes must outlive it.
std::unique_ptr<Splitting> sum_splitting(SumSearch& search, std::vector<Envelope>& envelopes,
                                         std::unique_ptr<SumMetric> metric,
                                         const SplittingChoices& choices);

/// The envelope of each term's K.
std::vector<Envelope> find_envelopes(SumSearch& search, bool follows_columns);

/// The longest relaxation that still damps the oscillating modes. A denoiser gets none.
inline constexpr double default_relaxation = 1.9;

}  // namespace sparsop::detail
