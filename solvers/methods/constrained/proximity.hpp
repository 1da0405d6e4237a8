// The fixed-point proximity method (Chen, Shen, Suter and Xu, 2013). It takes sigma, and any gauge.
#pragma once

#include <optional>

#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop {

struct ProximityParameters {
  /// The inverse of the first threshold. Unset, it is alpha_scale (m / n) |A|^2 / polar(A'b).
  std::optional<double> alpha{};
  double alpha_scale = 20;
  /// T, the number of times that alpha grows: 0 is Algorithm 2, and more is Algorithm 3. Unset, it
  /// grows whenever the dual vector lags behind x.
  std::optional<Index> updates{};
  /// Tau, the factor of each update, and p, the iterations between two.
  double growth = 4;
  Index period = 20;
  /// Whether v shrinks as beta grows, so that an update keeps the dual vector beta v.
  bool keep_dual = true;
};

inline constexpr SparseSolver<ProximityParameters> proximity("proximity");

}  // namespace sparsop
