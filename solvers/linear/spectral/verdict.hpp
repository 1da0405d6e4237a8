// The checks before and after a search for eigenvalues or singular values.
#pragma once

#include <string_view>

#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/run/result.hpp>

namespace sparsop::detail {

void check_spectral_request(std::string_view who, const Operator& A, Index count, double tolerance,
                            Index max_restarts);

/// What a search is about to return: A right = left diag(values).
template <Scalar T>
struct SpectralClaim {
  Vector<T> values;
  const Matrix<T>& right;
  /// Null for eigenvectors. For singular vectors, A' left = right diag(values) too.
  const Matrix<T>* left = nullptr;
  /// A lower bound on |A|, beside those that the vectors give.
  double norm = 0;
  double tolerance = 0;
  bool ran_out = false;
};

/// Gives the status, its message and the residual from fresh products, which it counts.
template <Scalar T>
void judge_spectrum(const Operator& A, const SpectralClaim<T>& claim, Outcome& outcome);

}  // namespace sparsop::detail
