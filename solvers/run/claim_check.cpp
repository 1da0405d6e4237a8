#include <cmath>

#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/solvers/run/claim_check.hpp>

namespace sparsop::detail {
namespace {

class Unclaimed : public Facade<Unclaimed> {
 public:
  explicit Unclaimed(const Operator& A) : Facade(A.name(), A) {}
  Structure structure() const { return {.real_linear = inner().structure().real_linear}; }
};

}  // namespace

Operator with_sound_claims(const Operator& A, const Gains& gains) {
  // Far more than the rounding of a product in single precision.
  constexpr double allowed = 1e-4;
  const Structure& claims = A.structure();
  const auto refutes = [&](std::optional<double> gain, std::optional<double> gram) {
    return gain && (*gain > (1 + allowed) * claims.norm_bound ||
                    (gram && std::abs(*gain - std::sqrt(*gram)) > allowed * *gain));
  };
  if (refutes(gains.forward, claims.column_gram) || refutes(gains.backward, claims.row_gram))
    return Unclaimed(A);
  return A;
}

}  // namespace sparsop::detail
