#include <cmath>

#include <sparsop/operators/interface/dot_trial.hpp>
#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/solvers/run/operator_checks.hpp>

namespace sparsop::detail {
namespace {

class Unclaimed : public Facade<Unclaimed> {
 public:
  explicit Unclaimed(const Operator& A) : Facade(A.name(), A) {}
  Structure structure() const { return {.real_linear = inner().structure().real_linear}; }
};

DotTrial fixed_dot_trial(const Operator& A, bool on_complex_vectors) {
  Random random(1, A.domain().rank());
  return dot_trial(A, on_complex_vectors, random);
}

// For x and y of normal entries, <Ax, y> - <x, A'y> is about as large as the error in A'y. So it is
// measured against |A'y|, and a single wrong column shows among millions.
double adjoint_error(const DotTrial& trial) {
  return trial.mismatch == 0 ? 0 : trial.mismatch / (trial.norm_Ax + trial.norm_At_y);
}

}  // namespace

Gains check_adjoint(std::string_view who, const Operator& A, bool on_complex_vectors) {
  // It lets through an operator that computes in single precision.
  constexpr double allowed = 1e-5;
  const DotTrial trial = fixed_dot_trial(A, on_complex_vectors);
  const double error = adjoint_error(trial);
  if (!std::isfinite(error)) fail_not_finite(who, A);
  if (error > allowed) {
    fail("{}: the adjoint of {} is wrong: <Ax, y> and <x, A'y> differ by {:.1e}, relatively", who,
         short_name(A), error);
  }
  return {trial.norm_Ax / trial.norm_x, trial.norm_At_y / trial.norm_y};
}

bool has_finite_products(const Operator& A) {
  return std::isfinite(adjoint_error(fixed_dot_trial(A, false)));
}

void fail_not_finite(std::string_view who, const Operator& A) {
  fail("{}: a product with {} gave NaN or overflowed", who, short_name(A));
}

Operator with_sound_claims(const Operator& A, const Gains& gains) {
  // Far more than the rounding of a product in single precision.
  constexpr double allowed = 1e-4;
  const Structure& claims = A.structure();
  const auto refutes = [&](std::optional<double> gain, std::optional<double> gram) {
    return gain && (*gain > (1 + allowed) * claims.norm_bound ||
                    (gram && std::abs(*gain - std::sqrt(*gram)) > allowed * *gain));
  };
  if (refutes(gains.forward, claims.column_gram) || refutes(gains.adjoint, claims.row_gram))
    return Unclaimed(A);
  return A;
}

}  // namespace sparsop::detail
