// The matrix M >= sum s K'K that sets the primal step of a splitting: x moves by -M^-1 sum K'u.
#pragma once

#include <memory>

#include <sparsop/solvers/engine/sums/envelope.hpp>
#include <sparsop/solvers/objective/terms/work_sum.hpp>

namespace sparsop::detail {

/// A splitting keeps z = x - M^-1 sum K'u in a form of the metric's choosing.
class SumMetric {
 public:
  virtual ~SumMetric() = default;
  /// A step of 0 leaves its term out.
  virtual void set_steps(const std::vector<double>& steps) = 0;
  virtual void to_state(const WorkVector& x, const WorkVector& Kt_u, WorkVector& state) = 0;
  virtual void from_state(const WorkVector& state, WorkVector& z) const { z = 1 * state; }
  /// Of the state in a squared norm. It is 0 where M = sum s K'K, since the duals then determine z.
  virtual double weight() const { return 0; }
  bool is_exact() const { return weight() == 0; }
  /// The diagonal of M, if M is diagonal but no multiple of I.
  virtual const Vector<double>* uneven_diagonal() const { return nullptr; }
  /// M^-1 in double precision, if that is cheap and more than a scaling.
  virtual LinearMap preconditioner() { return {}; }
};

/// The sum of the envelopes, which must outlive it. If none has columns, M = weight() I.
std::unique_ptr<SumMetric> diagonal_metric(const std::vector<Envelope>& envelopes, Space domain);

/// M = sum s K'K, factored as a dense matrix. It takes two products for each real unknown.
std::unique_ptr<SumMetric> dense_metric(WorkSum& sum, Run& run);
/// Whether x is whole, and short enough for that.
bool can_hold_dense_metric(const WorkSum& sum);

/// M = sum s K'K, solved by conjugate gradients to this relative residual.
std::unique_ptr<SumMetric> iterative_metric(WorkSum& sum, double tolerance);

}  // namespace sparsop::detail
