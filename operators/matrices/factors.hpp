// What the factorisations offer, apart from how they compute it.
#pragma once

#include <memory>

#include <sparsop/operators/matrices/factorization.hpp>

namespace sparsop::detail {

/// Solves with a factored matrix M of doubles or complex doubles.
template <Scalar S>
class Factors {
 public:
  virtual ~Factors() = default;
  /// x = pinv(M) b, or x = pinv(M') b.
  virtual void solve(bool adjoint, InBlock<S> b, OutBlock<S> x) const = 0;
};

/// Null where the factorisation broke down.
template <Scalar S>
using FactorsPointer = std::shared_ptr<const Factors<S>>;

// Dense. The Hermitian ones read the lower triangle.
template <Scalar S>
FactorsPointer<S> lu_factors(const Matrix<S>& entries);
template <Scalar S>
FactorsPointer<S> cholesky_factors(const Matrix<S>& entries);
FactorsPointer<double> ldl_factors(const Matrix<double>& entries);
template <Scalar S>
FactorsPointer<S> qr_factors(const Matrix<S>& entries);

/// The pseudo-inverse of a matrix of any rank, from its SVD.
template <Scalar S>
PseudoInverse svd_pseudo_inverse(Matrix<S> entries);

/// left * right. The algebra is in sparsop::operators, which this folder must do without.
Operator product_of_two(Operator left, Operator right);

/// Q' from the thin QR factorisation of the transpose, with a positive diagonal in R.
Matrix<double> with_orthonormal_rows(const Matrix<double>& entries);

// Sparse, with orderings that keep the fill low.
template <Scalar S>
FactorsPointer<S> lu_factors(const Sparse<S>& entries);
template <Scalar S>
FactorsPointer<S> cholesky_factors(const Sparse<S>& entries);
FactorsPointer<double> ldl_factors(const Sparse<double>& entries);
template <Scalar S>
FactorsPointer<S> qr_factors(const Sparse<S>& entries);

/// The leaf that solves with the factors of M.
template <Scalar S>
Operator solving_operator(std::string name, FactorsPointer<S> factors, Operator M,
                          const FactorizationOptions& options);

}  // namespace sparsop::detail
