// Factorisations of an explicit matrix M, dense or sparse. Each factors M once, in double
// precision, and stands for its inverse: lu(M) * b solves M x = b. inv() of one gives M back.
#pragma once

#include <optional>

#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/operators/matrices/matrix.hpp>

namespace sparsop {

/// Iterative refinement, for a square M: x += inv(M) (b - M x).
struct FactorizationOptions {
  Index max_refinements = 3;
  /// Refine while the residual's largest entry is at least this times b's. 0 always refines.
  double tolerance = 1e-8;
};

struct IncompleteOptions {
  /// If set, fill is allowed, and entries below this times the norm of their row of M are dropped.
  /// By default the factors have entries only where M has nonzeros.
  std::optional<double> drop_tolerance{};
};

namespace detail {

enum class FactorKind : char { lu, qr, cholesky, ldl };

template <template <class> class Container, class S>
Operator factored(FactorKind method, Container<S> entries, const FactorizationOptions& options);
template <class S>
Operator incompletely_factored(FactorKind method, const Sparse<S>& entries,
                               const IncompleteOptions& options);
/// The Hermitian matrix with this lower triangle. Errors name `who`.
template <class S>
Matrix<S> from_lower_triangle(std::string_view who, const Matrix<S>& entries);
template <class S>
Sparse<S> from_lower_triangle(std::string_view who, const Sparse<S>& entries);

template <class M>
using WideScalar = InPrecision<typename M::Scalar, double>;
template <class M>
inline constexpr bool is_sparse = std::same_as<typename M::StorageKind, Eigen::Sparse>;

/// A plain matrix of doubles or complex doubles.
template <EigenMatrix M>
auto widened_entries(const M& entries) {
  using S = WideScalar<M>;
  return std::conditional_t<is_sparse<M>, Sparse<S>, Matrix<S>>(entries.template cast<S>());
}

template <EigenMatrix M>
auto factor(FactorKind method, const M& entries, const FactorizationOptions& options) {
  using S = WideScalar<M>;
  if constexpr (is_sparse<M>) {
    return typed_for<S>(factored<Sparse, S>(method, widened_entries(entries), options));
  } else {
    return typed_for<S>(factored<Matrix, S>(method, widened_entries(entries), options));
  }
}

template <EigenMatrix M>
auto factor_incompletely(FactorKind method, const M& entries, const IncompleteOptions& options) {
  using S = WideScalar<M>;
  if constexpr (is_sparse<M>) {
    return typed_for<S>(incompletely_factored<S>(method, widened_entries(entries), options));
  } else {
    return factor_incompletely(method, Sparse<S>(widened_entries(entries).sparseView()), options);
  }
}

}  // namespace detail

/// The Hermitian matrix given by the lower triangle of M, whose diagonal must be real.
template <detail::EigenMatrix M>
auto hermitian(const M& entries, MatrixOptions options = {}) {
  return matrix(detail::from_lower_triangle("hermitian", detail::widened_entries(entries)),
                std::move(options));
}

/// For a square M, with pivoting.
template <detail::EigenMatrix M>
auto lu(const M& entries, const FactorizationOptions& options = {}) {
  return detail::factor(detail::FactorKind::lu, entries, options);
}

/// For an M of full rank and any shape: the least-squares solution of least norm.
template <detail::EigenMatrix M>
auto qr(const M& entries, const FactorizationOptions& options = {}) {
  return detail::factor(detail::FactorKind::qr, entries, options);
}

/// For the positive definite matrix given by the lower triangle.
template <detail::EigenMatrix M>
auto cholesky(const M& entries, const FactorizationOptions& options = {}) {
  return detail::factor(detail::FactorKind::cholesky, entries, options);
}

/// For the real symmetric matrix given by the lower triangle, which may be indefinite.
template <detail::EigenMatrix M>
auto ldl(const M& entries, const FactorizationOptions& options = {}) {
  return detail::factor(detail::FactorKind::ldl, entries, options);
}

/// Preconditioners: the inverse of L U or L L', from elimination that drops entries and does not
/// pivot.
template <detail::EigenMatrix M>
auto incomplete_lu(const M& entries, const IncompleteOptions& options = {}) {
  return detail::factor_incompletely(detail::FactorKind::lu, entries, options);
}

template <detail::EigenMatrix M>
auto incomplete_cholesky(const M& entries, const IncompleteOptions& options = {}) {
  return detail::factor_incompletely(detail::FactorKind::cholesky, entries, options);
}

}  // namespace sparsop
