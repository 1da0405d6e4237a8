#pragma once

#include <string>

#include <sparsop/solvers/run/result.hpp>

namespace sparsop {

/// What a linear solver reports beside x.
struct LinearOutcome : Outcome {
  /// |r| / |b| for a square system. For least squares, min(|r| / |b|, |A'r| / (|A| |r|)) of the
  /// damped system, with |A| estimated from below; the second counts only if it also holds with the
  /// columns scaled to one length. Status::converged means that this, recomputed from x in double
  /// precision, is within the tolerance.
  double backward_error = 0;

  /// One line for people.
  std::string summary() const {
    return fmt::format("{}: {} ({}); residual {:.3g}, backward error {:.1e}, {} products", solver,
                       status, message, residual_norm, backward_error, products);
  }
};

template <Scalar T>
struct LinearResult : LinearOutcome {
  Vector<T> x;
};

}  // namespace sparsop
