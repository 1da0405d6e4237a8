// The calls into Spectra, which is slow to compile.
#pragma once

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

struct KrylovRequest {
  Index count = 1;
  bool is_symmetric = false;
  /// Otherwise by the real part.
  bool by_magnitude = true;
  double tolerance = 0;
  Index max_restarts = 0;
};

struct KrylovAnswer {
  /// Span the eigenvectors that converged: their real and imaginary parts.
  Matrix<double> vectors;
  Index restarts = 0;
  bool converged = false;
};

/// For the leading eigenvalues of a real operator whose norm is near 1.
KrylovAnswer leading_subspace(const Operator& A, const Vector<double>& start,
                              const KrylovRequest& request);

}  // namespace sparsop::detail
