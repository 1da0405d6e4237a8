#pragma once

#include <optional>
#include <string>
#include <utility>

#include <sparsop/solvers/core/run.hpp>

namespace sparsop {

struct LsqrOptions {
  double damp = 0;
  /// Changes the work, not the objective.
  std::optional<Array> x0{};
  /// The tolerance bounds the backward error. It defaults to 1e-8, or 1e-5 in single precision.
  Stopping stop{};
  Monitor monitor{};
};

template <Scalar T>
struct LinearResult : Outcome {
  Vector<T> x;
  /// min(|r| / |b|, |A'r| / (|A| |r|)) for the damped system, with |A| estimated from below.
  /// Status::converged means that this, recomputed from x, is within the tolerance.
  double backward_error = 0;

  /// One line for people.
  std::string summary() const {
    return fmt::format("{}: {} ({}); residual {:.3g}, backward error {:.1e}, {} products", solver,
                       status, message, residual_norm, backward_error, products);
  }
};

namespace detail {
template <Scalar T>
LinearResult<T> run_lsqr(const Operator& A, const Vector<T>& b, const LsqrOptions& options);
}  // namespace detail

/// LSQR (Paige and Saunders, 1982): minimises |Ax - b|^2 + damp^2 |x|^2. Where that has many
/// solutions, it finds the one nearest to x0, which by default is the shortest.
template <Operand A, class B>
auto lsqr(A&& op, const Eigen::MatrixBase<B>& b, const LsqrOptions& options = {}) {
  return detail::run_lsqr(std::forward<A>(op), detail::data_vector<A>(b), options);
}

}  // namespace sparsop
