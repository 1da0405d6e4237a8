#include <sparsop/solvers/linear/krylov/preconditioner.hpp>

namespace sparsop::detail {

Preconditioner::Preconditioner(const Run& run, std::optional<Operator> M, const WorkVector& b)
    : M_(std::move(M)) {
  if (!M_) return;
  const Index n = run.A.domain().size();
  if (M_->rows() != n || M_->cols() != n) {
    fail("{}: the preconditioner {} is {} x {}, but there are {} unknowns{}", run.solver(),
         short_name(*M_), M_->rows(), M_->cols(), n, shape_note(run.A.domain()));
  }
  if (!b.is_complex() && M_->is_complex()) fail_real_output(Access::describe(*M_));
  result_ = b.zeros_in(run.A.domain());
}

const WorkVector& Preconditioner::apply(const WorkVector& x) {
  if (M_) multiply(*M_, x, result_);
  return M_ ? result_ : x;
}

const WorkVector& Preconditioner::apply_adjoint(const WorkVector& x) {
  if (M_) multiply_adjoint(*M_, x, result_);
  return M_ ? result_ : x;
}

LinearMap Preconditioner::map() const {
  if (!M_) return {};
  return [M = *M_](const WorkVector& x, WorkVector& Mx) { multiply(M, x, Mx); };
}

}  // namespace sparsop::detail
