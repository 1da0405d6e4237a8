#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/random.hpp>
#include <sparsop/operators/matrices/bit_matrix.hpp>
#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/operators/matrices/factors.hpp>

namespace sparsop {
namespace {

/// The recipe for one random matrix.
class Ensemble {
 public:
  Ensemble(Distribution distribution, Index rows, Index cols, const EnsembleOptions& options)
      : distribution_(distribution), rows_(rows), cols_(cols), options_(options) {
    require(rows >= 1 && cols >= 1, "{}: the size must be at least 1 x 1, got {} x {}", label(),
            rows, cols);
  }

  const char* label() const {
    constexpr std::array labels{"gaussian", "bernoulli", "binary"};
    return labels.at(static_cast<std::size_t>(distribution_));
  }
  Index rows() const { return rows_; }
  Index cols() const { return cols_; }

  /// Refuses a matrix whose entries, at so many bytes each, cannot be held.
  void require_memory(double entry_bytes) const {
    const auto entries = static_cast<double>(detail::checked_product(label(), rows_, cols_));
    detail::require_memory(fmt::format("{}: a stored {} x {} matrix", label(), rows_, cols_),
                           entries * entry_bytes);
  }

  /// |A|_F, where the entries or the columns have a known size.
  Structure structure() const {
    const auto cols = static_cast<double>(cols_);
    if (options_.normalization == Normalization::unit_columns)
      return {.norm_bound = std::sqrt(cols)};
    if (distribution_ == Distribution::gaussian) return {};
    return {.norm_bound = std::sqrt(static_cast<double>(rows_) * cols)};
  }

  void draw(Index j, Out<double> column) const {
    Random random(options_.seed, j);
    if (distribution_ == Distribution::gaussian) {
      for (double& entry : column) entry = random.normal();
    } else {
      const std::array values{distribution_ == Distribution::binary ? 0.0 : -1.0, 1.0};
      std::uint64_t bits = 0;
      for (Index i = 0; i < rows_; ++i) {
        bits = i % 64 == 0 ? random.bits() : bits >> 1U;
        column[i] = values[bits & 1U];
      }
    }
    if (options_.normalization == Normalization::unit_columns) column.normalize();
  }

 private:
  Distribution distribution_;
  Index rows_;
  Index cols_;
  EnsembleOptions options_;
};

class ImplicitEnsemble : public detail::TestedLeaf<ImplicitEnsemble> {
 public:
  static constexpr bool real_kernels = true;

  explicit ImplicitEnsemble(const Ensemble& ensemble) : ensemble_(ensemble) {}

  Index rows() const { return ensemble_.rows(); }
  Index cols() const { return ensemble_.cols(); }
  std::string name() const {
    return fmt::format("{}({}, {}, implicit)", ensemble_.label(), rows(), cols());
  }
  Structure structure() const { return ensemble_.structure(); }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    detail::run_converted<double, T>(x, y, [&](InBlock<double> in, OutBlock<double> out) {
      const Scratch<double> column(rows());
      out.matrix().setZero();
      for (Index j = 0; j < cols(); ++j) {
        bool drawn = false;
        for (Index k = 0; k < in.cols; ++k) {
          if (in.col(k)[j] == 0) continue;
          if (!std::exchange(drawn, true)) ensemble_.draw(j, column.vector());
          out.col(k) += in.col(k)[j] * column.vector();
        }
      }
    });
  }

  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    detail::run_converted<double, T>(y, x, [&](InBlock<double> in, OutBlock<double> out) {
      const Scratch<double> column(rows());
      for (Index j = 0; j < cols(); ++j) {
        ensemble_.draw(j, column.vector());
        for (Index k = 0; k < in.cols; ++k) out.col(k)[j] = column.vector().dot(in.col(k));
      }
    });
  }

 private:
  Ensemble ensemble_;
};

/// `count` distinct values below n, in O(count log count), by Floyd's sampling.
std::set<Index> distinct_rows(Index n, Index count, Random random) {
  std::set<Index> chosen;
  for (Index top = n - count; top < n; ++top) {
    if (!chosen.insert(random.below(top + 1)).second) chosen.insert(top);
  }
  return chosen;
}

}  // namespace

DenseMatrix<double> stored_ensemble(Distribution distribution, Index rows, Index cols,
                                    const EnsembleOptions& options) {
  const Ensemble ensemble(distribution, rows, cols, options);
  const bool orthonormal = options.normalization == Normalization::orthonormal_rows;
  require(!orthonormal || rows <= cols, "{}: {} rows of length {} cannot be orthonormal",
          ensemble.label(), rows, cols);
  // The QR factorisation works on two more copies.
  ensemble.require_memory(orthonormal ? 3 * sizeof(double) : sizeof(double));

  Matrix<double> entries(rows, cols);
  for (Index j = 0; j < cols; ++j) ensemble.draw(j, {entries.col(j).data(), rows});
  MatrixOptions described{.name = fmt::format("{}({}, {})", ensemble.label(), rows, cols)};
  if (orthonormal) {
    entries = detail::with_orthonormal_rows(entries);
    described.structure =
        rows == cols ? Structure::unitary() : Structure{.row_gram = 1, .norm_bound = 1};
  }
  return matrix(std::move(entries), std::move(described));
}

Operator implicit_ensemble(Distribution distribution, Index rows, Index cols,
                           const EnsembleOptions& options) {
  const Ensemble ensemble(distribution, rows, cols, options);
  require(options.normalization != Normalization::orthonormal_rows,
          "{}: orthonormal rows need the stored form", ensemble.label());
  return ImplicitEnsemble(ensemble);
}

Operator packed_ensemble(Distribution distribution, Index rows, Index cols, std::uint64_t seed) {
  const Ensemble ensemble(distribution, rows, cols, {seed});
  require(distribution != Distribution::gaussian,
          "gaussian: only entries of two values can be packed");
  ensemble.require_memory(0.25);
  return detail::two_valued_matrix(fmt::format("{}({}, {}, packed)", ensemble.label(), rows, cols),
                                   rows, cols, distribution == Distribution::binary ? 0 : -1,
                                   [&](Index j, Out<double> column) { ensemble.draw(j, column); });
}

SparseMatrix<double> sparse_binary(Index rows, Index cols, const SparseBinaryOptions& options) {
  require(rows >= 1 && cols >= 1 && options.per_column >= 1,
          "sparse_binary: the sizes and the ones in a column must be at least 1, got {}, {} and {}",
          rows, cols, options.per_column);
  const Index per_column = std::min(options.per_column, rows);
  detail::require_memory("sparse_binary",
                         16 * (static_cast<double>(rows) +
                               (static_cast<double>(per_column) * static_cast<double>(cols))));
  detail::Sparse<double> entries(rows, cols);
  entries.reserve(detail::checked_product("sparse_binary", per_column, cols));
  for (Index j = 0; j < cols; ++j) {
    entries.startVec(j);
    for (const Index i : distinct_rows(rows, per_column, Random(options.seed, j))) {
      entries.insertBack(i, j) = 1;
    }
  }
  entries.finalize();
  return SparseMatrix<double>(std::move(entries),
                              {.name = fmt::format("sparse_binary({}, {})", rows, cols)});
}

}  // namespace sparsop
