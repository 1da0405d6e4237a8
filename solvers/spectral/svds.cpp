#include <algorithm>
#include <cmath>

#include <sparsop/solvers/spectral/derived_operators.hpp>
#include <sparsop/solvers/spectral/eigs.hpp>
#include <sparsop/solvers/spectral/verdict.hpp>

namespace sparsop::detail {
namespace {

/// For an A with no more columns than rows.
template <Scalar T>
SvdResult<T> tall_svds(const Operator& A, Index count, const SvdOptions& options) {
  // A residual of A'A is a singular value times one of A, so it has to be smaller.
  const EigenResult<double, T> gram = run_eigsh<T>(Gram(A), count,
                                                   {.which = Which::largest_real,
                                                    .tolerance = options.tolerance / 100,
                                                    .max_restarts = options.max_restarts,
                                                    .seed = options.seed});
  const Index found = gram.values.size();
  SvdResult<T> result{gram, Vector<double>(found), Matrix<T>(A.rows(), found), gram.vectors};
  result.residual_norm = 0;

  // A v carries rounding error along the larger values' u, which Gram-Schmidt removes.
  Basis<T> left(A.range());
  Random random(options.seed);
  double largest = 0;
  Vector<T> back(A.cols());
  for (Index j = 0; j < found; ++j) {
    const Vector<T> v = gram.vectors.col(j);
    Vector<T> image = A * v;
    largest = std::max(largest, A.range().norm(image));
    if (!left.extend(image, 10 * epsilon<T> * largest)) left.extend_at_random(random);
    const Vector<T>& u = left.vectors().back();
    result.U.col(j) = u;
    result.values[j] =
        std::clamp(A.range().dot(u, image), 0.0, j == 0 ? largest : result.values[j - 1]);
    A.apply_adjoint(u, back);
    add_scaled<T>(-result.values[j], u, image);
    add_scaled<T>(-result.values[j], v, back);
    result.residual_norm =
        std::max({result.residual_norm, A.range().norm(image), A.domain().norm(back)});
  }
  result.solver = "svds";
  result.products = 2 * (gram.products + static_cast<double>(found));
  judge_residuals(result, gram.status == Status::limit, options.tolerance * largest);
  return result;
}

}  // namespace

template <class T>
SvdResult<T> run_svds(const Operator& A, Index count, const SvdOptions& options) {
  check_spectral_request("svds", A, count, options.tolerance, options.max_restarts);
  if (RealScalar<T> && A.is_complex())
    fail("svds: {} is complex; use svds<std::complex<double>>", short_name(A));
  if (A.cols() <= A.rows()) return tall_svds<T>(A, count, options);
  SvdResult<T> result = tall_svds<T>(scaled_adjoint(short_name(A) + "'", A, 1), count, options);
  result.U.swap(result.V);
  return result;
}

template SvdResult<double> run_svds<double>(const Operator&, Index, const SvdOptions&);
template SvdResult<Complex> run_svds<Complex>(const Operator&, Index, const SvdOptions&);

}  // namespace sparsop::detail
