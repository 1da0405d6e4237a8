#include <algorithm>

#include <sparsop/operators/interface/together.hpp>
#include <sparsop/operators/interface/work_vector.hpp>
#include <sparsop/solvers/linear/spectral/verdict.hpp>
#include <sparsop/solvers/run/operator_checks.hpp>

namespace sparsop::detail {

void check_spectral_request(std::string_view who, const Operator& A, Index count, double tolerance,
                            Index max_restarts) {
  const Index most = std::min(A.rows(), A.cols());
  require_whole(who, A);
  require(count >= 1 && count <= most, "{}: cannot find {} values of a {} x {} operator", who,
          count, A.rows(), A.cols());
  require(tolerance >= 0 && tolerance < 1,
          "{}: the tolerance must be at least 0 and below 1, got {}", who, tolerance);
  require(max_restarts >= 1, "{}: max_restarts must be at least 1, got {}", who, max_restarts);
  if (A.structure().real_linear) fail("{}: {} is linear only over the reals", who, short_name(A));
}

template <Scalar T>
void judge_spectrum(const Operator& A, const SpectralClaim<T>& claim, Outcome& outcome) {
  double largest_norm = claim.norm;
  outcome.residual_norm = 0;
  const auto measure = [&](bool adjoint, Complex value, const WorkVector& in,
                           const WorkVector& out) {
    WorkVector residual = out.zeros();
    adjoint ? multiply_adjoint(A, in, residual) : multiply(A, in, residual);
    outcome.products += 1;
    const double length = in.norm();
    largest_norm = std::max(largest_norm, residual.safe_norm() / length);
    residual -= value * out;
    const double error = residual.safe_norm() / length;
    if (!std::isfinite(error)) fail_not_finite(outcome.solver, A);
    outcome.residual_norm = std::max(outcome.residual_norm, error);
  };
  for (Index j = 0; j < claim.values.size(); ++j) {
    const WorkVector v(Vector<T>(claim.right.col(j)), A.domain());
    const WorkVector u =
        claim.left == nullptr ? v : WorkVector(Vector<T>(claim.left->col(j)), A.range());
    measure(false, claim.values[j], v, u);
    if (claim.left != nullptr) measure(true, claim.values[j], u, v);
  }

  if (claim.ran_out) {
    outcome.status = Status::limit;
    outcome.message = "the restarts ran out";
  } else if (outcome.residual_norm <= claim.tolerance * largest_norm) {
    outcome.status = Status::converged;
    outcome.message = claim.left == nullptr
                          ? "every |Av - value v| is within the tolerance times |A|"
                          : "every |Av - value u| and |A'u - value v| is within the tolerance "
                            "times |A|";
  } else {
    outcome.status = Status::stalled;
    outcome.message = "rounding keeps a residual above the tolerance";
  }
}

template void judge_spectrum(const Operator&, const SpectralClaim<double>&, Outcome&);
template void judge_spectrum(const Operator&, const SpectralClaim<Complex>&, Outcome&);

}  // namespace sparsop::detail
