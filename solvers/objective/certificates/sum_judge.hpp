// Where a sum of terms earns its status. It is Fenchel's inequality for each term, added up:
//
//     sum f(Kx) >= -sum f*(u) + Re <e, x>,   with e = sum K'u
#pragma once

#include <sparsop/solvers/objective/certificates/sum_certificate.hpp>
#include <sparsop/solvers/objective/terms/work_sum.hpp>

namespace sparsop::detail {

struct SumVerdict : SumCertificate {
  /// The rule that was met, if one was.
  std::string_view reason{};
  std::vector<double> distances{};
  double residual_norm = 0;

  std::optional<Status> status() const;
};

/// The rule of `converged`, in words.
inline constexpr std::string_view vanished_terms =
    "every term is at its least value, and no relative gap closes at zero";

/// |objective - bound| / |objective|, which is 0 if the two are equal.
double relative_gap(double objective, double bound);

/// The bound that u = 0 proves: the sum of the least values of the terms.
double trivial_bound(const WorkSum& sum);

/// It sees only the vectors, and takes its own products with them, in double precision. `duals` may
/// be empty. If the budget ends before a proof does, the figures stand and nothing is proved. If it
/// ends before the figures, this throws RunEnded.
SumVerdict judge_sum(WorkSum& sum, const WorkVector& x, const TermVectors& duals, double tolerance);

}  // namespace sparsop::detail
