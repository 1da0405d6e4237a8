// Boosted l1 and ReMBo (Mishali and Eldar, 2008), for measurement vectors whose solutions share a
// support. Each trial solves for one vector. If its support is small, and least squares on it fits
// all the vectors within sigma, that is the answer, as `converged`. They cannot use x0.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct BoostedParameters {
  /// The largest support that counts as sparse. Unset, it is the largest below m / 2, or 1.
  std::optional<Index> sparsity{};
  /// Entries up to this share of the largest count as zero.
  double zero = 1e-5;
};

struct RemboParameters {
  Index trials = 20;
  Index seed = 0;
  BoostedParameters support{};
};

/// The trials are the measurement vectors, in turn.
inline constexpr SparseSolver<BoostedParameters> boosted("boosted");
/// The trials are random combinations of them.
inline constexpr SparseSolver<RemboParameters> rembo("rembo");

}  // namespace sparsop
