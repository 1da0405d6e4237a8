#include <algorithm>
#include <cmath>

#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/solvers/linear/spectral/derived_operators.hpp>
#include <sparsop/solvers/linear/spectral/eigs.hpp>
#include <sparsop/solvers/linear/spectral/verdict.hpp>

namespace sparsop::detail {
namespace {

/// For an A with no more columns than rows.
template <Scalar T>
SvdResult<T> tall_svds(const Operator& A, Index count, const SvdOptions& options) {
  Random random(options.seed);
  const Vector<T> probe = random.normal_vector<T>(A.cols());
  const double unit = binary_unit(safe_norm(A.range(), Vector<T>(A * probe)));
  // A residual of A'A is a singular value times one of A, so it has to be smaller.
  const EigenResult<double, T> gram = run_eigsh<T>(Gram(A, unit), count,
                                                   {.which = Which::largest_real,
                                                    .tolerance = options.tolerance / 100,
                                                    .max_restarts = options.max_restarts,
                                                    .seed = options.seed});
  const Index found = gram.values.size();
  SvdResult<T> result{gram, Vector<double>(found), Matrix<T>(A.rows(), found), gram.vectors};

  // A v carries rounding error along the larger values' u, which Gram-Schmidt removes.
  Basis left(A.range(), ComplexScalar<T>);
  double largest = 0;
  for (Index j = 0; j < found; ++j) {
    const WorkVector Av(Vector<T>(A * Vector<T>(gram.vectors.col(j))), A.range());
    largest = std::max(largest, Av.safe_norm());
    if (!left.extend(Av, 10 * epsilon<T> * largest)) left.extend_at_random(random);
    const WorkVector& u = left.vectors().back();
    result.U.col(j) = u.as<T>();
    result.values[j] = std::clamp(dot(u, Av), 0.0, j == 0 ? largest : result.values[j - 1]);
  }
  result.solver = "svds";
  result.products = 1 + (2 * gram.products) + static_cast<double>(found);
  judge_spectrum<T>(A,
                    {.values = result.values.template cast<T>(),
                     .right = result.V,
                     .left = &result.U,
                     .tolerance = options.tolerance,
                     .ran_out = gram.status == Status::limit},
                    result);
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
