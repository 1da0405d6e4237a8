// The checks before and after a search for eigenvalues or singular values.
#pragma once

#include <algorithm>
#include <string_view>

#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/core/result.hpp>

namespace sparsop::detail {

inline void check_spectral_request(std::string_view who, const Operator& A, Index count,
                                   double tolerance, Index max_restarts) {
  const Index most = std::min(A.rows(), A.cols());
  require_whole(who, A);
  require(count >= 1 && count <= most, "{}: cannot find {} values of a {} x {} operator", who,
          count, A.rows(), A.cols());
  require(tolerance >= 0 && tolerance < 1,
          "{}: the tolerance must be at least 0 and below 1, got {}", who, tolerance);
  require(max_restarts >= 1, "{}: max_restarts must be at least 1, got {}", who, max_restarts);
  if (A.structure().real_linear) fail("{}: {} is linear only over the reals", who, short_name(A));
}

inline void judge_residuals(Outcome& outcome, bool ran_out, double allowed) {
  if (ran_out) {
    outcome.status = Status::limit;
    outcome.message = "the restarts ran out";
  } else if (outcome.residual_norm <= allowed) {
    outcome.status = Status::converged;
    outcome.message = "the residuals are within the tolerance";
  } else {
    outcome.status = Status::stalled;
    outcome.message = "rounding keeps a residual above the tolerance";
  }
}

}  // namespace sparsop::detail
