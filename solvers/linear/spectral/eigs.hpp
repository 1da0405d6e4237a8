// A few eigenvalues or singular values, in double precision, by Spectra's restarted Lanczos and
// Arnoldi methods. A repeated value is returned as often as it occurs.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/run/result.hpp>

namespace sparsop {

/// The eigenvalues wanted, which come in that order.
enum class Which : char { largest_magnitude, smallest_magnitude, largest_real, smallest_real };

struct EigenOptions {
  Which which = Which::largest_magnitude;
  /// In place of `which`, the eigenvalues nearest to this. It may be one itself.
  std::optional<Complex> shift{};
  /// The inverse of A - shift I, or of A for the smallest magnitude. By default it is inv() of
  /// that, so give lu() of an explicit matrix.
  std::optional<Operator> inverse{};
  /// Status::converged means |A v - value v| <= tolerance |A| for every pair returned.
  double tolerance = 1e-10;
  Index max_restarts = 1000;
  std::uint64_t seed = 0;
};

/// The vectors are columns of unit length. `residual_norm` is the largest over the pairs. Under
/// Status::limit there may be fewer than were asked for.
template <Scalar Value, Scalar T>
struct EigenResult : Outcome {
  Vector<Value> values;
  Matrix<T> vectors;
};

struct SvdOptions {
  /// Status::converged means that |A v - value u| and |A'u - value v| are at most tolerance |A|.
  double tolerance = 1e-10;
  Index max_restarts = 1000;
  std::uint64_t seed = 0;
};

/// A V = U diag(values), from the largest value down.
template <Scalar T>
struct SvdResult : Outcome {
  Vector<double> values;
  Matrix<T> U;
  Matrix<T> V;
};

namespace detail {

EigenResult<Complex, Complex> run_eigs(const Operator& A, Index count, const EigenOptions& options);
template <class T>
EigenResult<double, T> run_eigsh(const Operator& A, Index count, const EigenOptions& options);
template <class T>
SvdResult<T> run_svds(const Operator& A, Index count, const SvdOptions& options);

template <class T, Operand A>
using SpectralScalar = ComplexIf<ExpressionOf<A>::complex_valued, InPrecision<T, double>>;

}  // namespace detail

/// Eigenpairs of any square operator.
template <Operand A>
auto eigs(A&& op, Index count, const EigenOptions& options = {}) {
  return detail::run_eigs(std::forward<A>(op), count, options);
}

/// Of a Hermitian one: real values and orthonormal vectors. Here and in svds, the vectors are
/// complex if T is, or if A's type says so.
template <Scalar T = double, Operand A>
auto eigsh(A&& op, Index count, const EigenOptions& options = {}) {
  return detail::run_eigsh<detail::SpectralScalar<T, A>>(std::forward<A>(op), count, options);
}

/// The largest singular values with their vectors. They come from A'A or AA', so those below about
/// 1e-5 of the largest may miss the tolerance, and the status then says so.
template <Scalar T = double, Operand A>
auto svds(A&& op, Index count, const SvdOptions& options = {}) {
  return detail::run_svds<detail::SpectralScalar<T, A>>(std::forward<A>(op), count, options);
}

}  // namespace sparsop
