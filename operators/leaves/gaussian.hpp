#pragma once

#include <cstdint>

#include <sparsop/operators/leaves/matrix.hpp>

namespace sparsop {

enum class Normalization : char {
  none,
  /// Each column is scaled to unit length.
  unit_columns,
  /// The rows are made orthonormal, in order, as by Gram-Schmidt. Needs rows <= cols.
  orthonormal_rows,
};

struct GaussianOptions {
  std::uint64_t seed = 0;
  Normalization normalization = Normalization::none;
};

/// A stored matrix of independent N(0, 1) entries. Equal seeds give equal matrices: column j is
/// drawn from Random(seed, j).
DenseMatrix<double> gaussian(Index rows, Index cols, const GaussianOptions& options = {});

}  // namespace sparsop
