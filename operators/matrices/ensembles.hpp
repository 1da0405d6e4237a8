// Random matrices. Equal seeds give equal matrices, stored or implicit: column j is drawn from
// Random(seed, j).
#pragma once

#include <cstdint>
#include <string>

#include <sparsop/operators/matrices/matrix.hpp>

namespace sparsop {

enum class Normalization : char {
  none,
  /// Each column is scaled to unit length, unless it is zero.
  unit_columns,
  /// The rows are made orthonormal, in order, as by Gram-Schmidt. Needs rows <= cols, and storage.
  orthonormal_rows,
};

struct EnsembleOptions {
  std::uint64_t seed = 0;
  Normalization normalization = Normalization::none;
};

/// The distribution of each entry: N(0, 1); -1 or 1; 0 or 1. Entries are independent.
enum class Distribution : char { gaussian, bernoulli, binary };

DenseMatrix<double> stored_ensemble(Distribution distribution, Index rows, Index cols,
                                    const EnsembleOptions& options = {});

inline DenseMatrix<double> gaussian(Index rows, Index cols, const EnsembleOptions& options = {}) {
  return stored_ensemble(Distribution::gaussian, rows, cols, options);
}
inline DenseMatrix<double> bernoulli(Index rows, Index cols, const EnsembleOptions& options = {}) {
  return stored_ensemble(Distribution::bernoulli, rows, cols, options);
}
inline DenseMatrix<double> binary(Index rows, Index cols, const EnsembleOptions& options = {}) {
  return stored_ensemble(Distribution::binary, rows, cols, options);
}

/// The matrix of stored_ensemble in O(rows) memory: every product draws the columns again, except
/// those that multiply a zero of x.
Operator implicit_ensemble(Distribution distribution, Index rows, Index cols,
                           const EnsembleOptions& options = {});

/// The Bernoulli or binary matrix of stored_ensemble, in two bits for each entry. Its products are
/// many times quicker once the matrix of doubles is too large for the cache.
Operator packed_ensemble(Distribution distribution, Index rows, Index cols, std::uint64_t seed = 0);

struct SparseBinaryOptions {
  /// The ones in each column, at distinct rows chosen uniformly. Lowered to the number of rows.
  Index per_column = 8;
  std::uint64_t seed = 0;
};

SparseMatrix<double> sparse_binary(Index rows, Index cols, const SparseBinaryOptions& options = {});

struct RandomToeplitzOptions {
  /// Take the top-left part of a circulant of size max(rows, cols).
  bool circular = false;
  /// Scale each column to unit length.
  bool normalized = false;
  std::uint64_t seed = 0;
};

/// A Toeplitz matrix with independent diagonals. A product costs O(n log n), by the FFT, so this
/// function alone needs sparsop::operators.
Operator random_toeplitz(Distribution distribution, Index rows, Index cols,
                         const RandomToeplitzOptions& options = {});

}  // namespace sparsop
