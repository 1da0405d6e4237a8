#pragma once

#include <algorithm>
#include <atomic>
#include <tuple>

#include <sparsop/base/lazy.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/operators/interface/work_vector.hpp>
#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/linear/dense/svd.hpp>

namespace sparsop::detail {

/// The pseudo-inverse of a small operator from the SVD of its entries, which is made on first use.
/// It serves where the spectrum falls too smoothly for LSQR, as that of a Gaussian blur does.
class StoredInverse {
 public:
  explicit StoredInverse(Operator A) : A_(std::move(A)) {}

  /// Whether A is small enough, and its entries cost fewer products than so many iterations did.
  bool is_worthwhile_after(Index iterations) const {
    constexpr Index most_entries = Index{1} << 24;
    return !is_split(A_) && !A_.structure().real_linear && A_.cols() <= iterations &&
           A_.rows() <= most_entries / std::max<Index>(A_.cols(), 1);
  }
  bool is_in_use() const { return is_in_use_; }

  /// pinv(A) b or pinv(A') b, for T of double or Complex.
  template <Scalar T>
  Vector<T> solve(bool adjoint, const Vector<T>& b) const {
    const Svd<T>& svd =
        std::get<Lazy<Svd<T>>>(factors_).get([&] { return full_svd<T>(dense<T>(A_), true); });
    is_in_use_ = true;
    const Use use = adjoint ? Use::plain : Use::adjoint;
    Vector<T> parts(svd.values.size());
    dense_product<T>(1, block_of(adjoint ? svd.right_adjoint : svd.left), use, block_of(b),
                     Use::plain, 0, writable_block(parts));
    // As in MATLAB, values this far below the largest are rounding error.
    const double noise =
        static_cast<double>(std::max(A_.rows(), A_.cols())) * epsilon<T> * svd.values[0];
    for (Index i = 0; i < parts.size(); ++i) {
      parts[i] = svd.values[i] > noise ? parts[i] / svd.values[i] : T(0);
    }
    Vector<T> x = Vector<T>::Zero(adjoint ? A_.rows() : A_.cols());
    dense_product<T>(1, block_of(adjoint ? svd.left : svd.right_adjoint), use, block_of(parts),
                     Use::plain, 0, writable_block(x));
    return x;
  }

 private:
  Operator A_;
  std::tuple<Lazy<Svd<double>>, Lazy<Svd<Complex>>> factors_;
  mutable std::atomic<bool> is_in_use_ = false;
};

}  // namespace sparsop::detail
