#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <Eigen/SparseQR>

#include <sparsop/operators/matrices/factors.hpp>

namespace sparsop::detail {
namespace {

/// Factors that solve for one column at a time.
template <Scalar S>
class ColumnFactors : public Factors<S> {
 public:
  void solve(bool adjoint, InBlock<S> b, OutBlock<S> x) const final {
    for (Index j = 0; j < b.cols; ++j) x.col(j) = solved(adjoint, b.col(j));
  }

 private:
  virtual Vector<S> solved(bool adjoint, const Vector<S>& b) const = 0;
};

template <Scalar S>
struct SparseLu final : ColumnFactors<S> {
  Vector<S> solved(bool adjoint, const Vector<S>& b) const override {
    return adjoint ? Vector<S>(decomposition.adjoint().solve(b))
                   : Vector<S>(decomposition.solve(b));
  }
  /// Eigen's adjoint() changes nothing, but is not const.
  mutable Eigen::SparseLU<Sparse<S>> decomposition;
};

template <class Decomposition, class S = typename Decomposition::Scalar>
struct SparseHermitian final : ColumnFactors<S> {
  Vector<S> solved(bool /*adjoint*/, const Vector<S>& b) const override {
    return decomposition.solve(b);
  }
  Decomposition decomposition;
};

/// T P = Q R, where T is the taller of M and M'.
template <Scalar S>
struct SparseQr final : ColumnFactors<S> {
  Vector<S> solved(bool adjoint, const Vector<S>& b) const override {
    if (adjoint == is_transposed) {
      // pinv(T) b = P inv(R) Q' b. Eigen's own solve writes a status, so threads cannot share it.
      const Vector<S> rotated = decomposition.matrixQ().adjoint() * b;
      Vector<S> head = rotated.head(lower.rows());
      lower.adjoint().template triangularView<Eigen::Upper>().solveInPlace(head);
      return decomposition.colsPermutation() * head;
    }
    // pinv(T)' b = Q inv(R') P' b
    Vector<S> head = decomposition.colsPermutation().transpose() * b;
    lower.template triangularView<Eigen::Lower>().solveInPlace(head);
    Vector<S> padded = Vector<S>::Zero(decomposition.rows());
    padded.head(head.size()) = head;
    return decomposition.matrixQ() * padded;
  }
  Eigen::SparseQR<Sparse<S>, Eigen::COLAMDOrdering<Index>> decomposition;
  /// R'
  Sparse<S> lower;
  bool is_transposed = false;
};

template <class Kind, Scalar S>
std::shared_ptr<Kind> computed(Sparse<S> entries) {
  entries.makeCompressed();
  auto factors = std::make_shared<Kind>();
  factors->decomposition.compute(entries);
  return factors->decomposition.info() == Eigen::Success ? factors : nullptr;
}

}  // namespace

template <Scalar S>
FactorsPointer<S> lu_factors(const Sparse<S>& entries) {
  // Eigen sizes its workspace by the number of entries, and never returns if there are very few.
  if (entries.nonZeros() < entries.rows()) return nullptr;
  return computed<SparseLu<S>>(entries);
}

template <Scalar S>
FactorsPointer<S> cholesky_factors(const Sparse<S>& entries) {
  return computed<SparseHermitian<Eigen::SimplicialLLT<Sparse<S>>>>(entries);
}

// Eigen's sparse LDL does not pivot. Where that loses accuracy, LU takes its place.
FactorsPointer<double> ldl_factors(const Sparse<double>& entries) {
  const auto factors = computed<SparseHermitian<Eigen::SimplicialLDLT<Sparse<double>>>>(entries);
  if (factors) {
    constexpr double most_growth = 1e6;
    const double largest = entries.coeffs().abs().maxCoeff();
    if (factors->decomposition.vectorD().cwiseAbs().maxCoeff() <= most_growth * largest)
      return factors;
  }
  return lu_factors(entries);
}

template <Scalar S>
FactorsPointer<S> qr_factors(const Sparse<S>& entries) {
  const bool is_wide = entries.rows() < entries.cols();
  const auto factors = computed<SparseQr<S>>(is_wide ? Sparse<S>(entries.adjoint()) : entries);
  const Index n = std::min(entries.rows(), entries.cols());
  if (!factors || factors->decomposition.rank() < n) return nullptr;
  factors->is_transposed = is_wide;
  factors->lower = factors->decomposition.matrixR().adjoint();
  factors->lower.conservativeResize(n, n);
  return factors;
}

#define SPARSOP_INSTANTIATE(S)                                      \
  template FactorsPointer<S> lu_factors<S>(const Sparse<S>&);       \
  template FactorsPointer<S> cholesky_factors<S>(const Sparse<S>&); \
  template FactorsPointer<S> qr_factors<S>(const Sparse<S>&);
SPARSOP_INSTANTIATE(double)
SPARSOP_INSTANTIATE(Complex)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
