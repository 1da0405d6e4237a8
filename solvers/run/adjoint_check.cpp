#include <cmath>

#include <sparsop/base/random.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/solvers/run/adjoint_check.hpp>

namespace sparsop::detail {
namespace {

struct DotTest {
  double error;
  Gains gains;
};

// For x and y of normal entries, <Ax, y> - <x, A'y> is about as large as the error in A'y. So it is
// measured against |A'y|, and a single wrong column shows among millions.
template <Scalar T>
DotTest dot_test_in(const Operator& A) {
  Random random(1, A.domain().rank());
  const Vector<T> x = random.normal_vector<T>(A.cols());
  const Vector<T> y = random.normal_vector<T>(A.rows());
  Vector<T> forward(A.rows());
  Vector<T> backward(A.cols());
  A.apply(x, forward);
  A.apply_adjoint(y, backward);
  const double mismatch = std::abs(A.range().dot(forward, y) - A.domain().dot(x, backward));
  const double forward_norm = safe_norm(A.range(), forward);
  const double backward_norm = safe_norm(A.domain(), backward);
  return {mismatch == 0 ? 0 : mismatch / (forward_norm + backward_norm),
          {forward_norm / A.domain().norm(x), backward_norm / A.range().norm(y)}};
}

DotTest run_dot_test(const Operator& A, bool on_complex_vectors) {
  return on_complex_vectors || A.is_complex() ? dot_test_in<Complex>(A) : dot_test_in<double>(A);
}

}  // namespace

Gains check_adjoint(std::string_view who, const Operator& A, bool on_complex_vectors) {
  // It lets through an operator that computes in single precision.
  constexpr double allowed = 1e-5;
  const auto [error, gains] = run_dot_test(A, on_complex_vectors);
  if (error <= allowed) return gains;
  if (!std::isfinite(error))
    fail("{}: a product with {} gave NaN or overflowed", who, short_name(A));
  fail("{}: the adjoint of {} is wrong: <Ax, y> and <x, A'y> differ by {:.1e}, relatively", who,
       short_name(A), error);
}

bool has_finite_products(const Operator& A) { return std::isfinite(run_dot_test(A, false).error); }

}  // namespace sparsop::detail
