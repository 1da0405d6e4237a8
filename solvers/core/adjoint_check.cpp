#include <cmath>

#include <sparsop/operators/base/random.hpp>
#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/solvers/core/adjoint_check.hpp>

namespace sparsop::detail {
namespace {

/// It lets through an operator that computes in single precision.
constexpr double allowed_probe_error = 1e-5;

// For x and y of normal entries, <Ax, y> - <x, A'y> is about as large as the error in A'y. So it is
// measured against |A'y|, and a single wrong column shows among millions.
template <Scalar T>
OperatorProbe probe_with(const Operator& A) {
  Random random(1, A.domain().holder());
  const Vector<T> x = random.normal_vector<T>(A.cols());
  const Vector<T> y = random.normal_vector<T>(A.rows());
  Vector<T> forward(A.rows());
  Vector<T> backward(A.cols());
  A.apply(x, forward);
  A.apply_adjoint(y, backward);
  const double mismatch = std::abs(A.range().dot(forward, y) - A.domain().dot(x, backward));
  const double forward_norm = A.range().norm(forward);
  const double backward_norm = A.domain().norm(backward);
  return {.adjoint_error = mismatch == 0 ? 0 : mismatch / (forward_norm + backward_norm),
          .forward_gain = forward_norm / A.domain().norm(x),
          .backward_gain = backward_norm / A.range().norm(y)};
}

class Unclaimed : public Facade<Unclaimed> {
 public:
  explicit Unclaimed(const Operator& A) : Facade(A.name(), A) {}
  Structure structure() const { return {.real_linear = inner().structure().real_linear}; }
};

}  // namespace

bool OperatorProbe::refutes(const Structure& claims) const {
  const auto differs = [](std::optional<double> gram, double gain) {
    return gram && std::abs(gain - std::sqrt(*gram)) > allowed_probe_error * gain;
  };
  return differs(claims.row_gram, backward_gain) || differs(claims.column_gram, forward_gain) ||
         std::max(forward_gain, backward_gain) > (1 + allowed_probe_error) * claims.norm_bound;
}

OperatorProbe probe_operator(const Operator& A, bool on_complex_vectors) {
  return on_complex_vectors || A.is_complex() ? probe_with<Complex>(A) : probe_with<double>(A);
}

OperatorProbe check_adjoint(std::string_view who, const Operator& A, bool on_complex_vectors) {
  const OperatorProbe probe = probe_operator(A, on_complex_vectors);
  if (probe.adjoint_error <= allowed_probe_error) return probe;
  if (!std::isfinite(probe.adjoint_error))
    fail("{}: a product with {} gave NaN or overflowed", who, short_name(A));
  fail("{}: the adjoint of {} is wrong: <Ax, y> and <x, A'y> differ by {:.1e}, relatively", who,
       short_name(A), probe.adjoint_error);
}

Operator without_claims(const Operator& A) { return Unclaimed(A); }

}  // namespace sparsop::detail
