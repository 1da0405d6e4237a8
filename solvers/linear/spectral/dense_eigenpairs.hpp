#pragma once

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

struct Eigenpairs {
  Vector<Complex> values;
  /// Of unit length.
  Matrix<Complex> vectors;
};

/// Of a small matrix, by LAPACK. A real matrix gives exactly real or conjugate pairs.
Eigenpairs all_eigenpairs(Matrix<double> entries, bool is_hermitian);
Eigenpairs all_eigenpairs(Matrix<Complex> entries, bool is_hermitian);

}  // namespace sparsop::detail
