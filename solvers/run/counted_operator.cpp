#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/run/counted_operator.hpp>
#include <sparsop/solvers/run/operator_checks.hpp>

namespace sparsop::detail {

CountedOperator::CountedOperator(Operator A, Index vectors, RunLog& log, Budget& budget)
    : A_(std::move(A)),
      vectors_(vectors),
      domain_(checked_product(log.solver(), A_.cols(), vectors), A_.domain().reducer()),
      range_(checked_product(log.solver(), A_.rows(), vectors), A_.range().reducer()),
      log_(log),
      budget_(budget) {
  require(vectors >= 1, "{}: b has no columns", log.solver());
}

Index CountedOperator::vectors_in(const WorkVector& x, const WorkVector& y) const {
  // A rank's empty part fits any count, but the methods that take single vectors need whole ones.
  return !is_split(A_) && x.size() == A_.cols() && y.size() == A_.rows() ? 1 : vectors_;
}

void CountedOperator::apply(const WorkVector& x, WorkVector& y) {
  const Index count = vectors_in(x, y);
  // Several vectors, or the two parts of a complex one, may go to a matrix-matrix product.
  const bool skips_zeros =
      counts_partial_products_ && count == 1 && x.is_complex() == A_.is_complex();
  const Index columns_read = skips_zeros ? x.nonzeros() : x.size();
  budget_.spend(x.size() > 0 && is_sparse_enough(columns_read, x.size())
                    ? static_cast<double>(columns_read) / static_cast<double>(x.size())
                    : static_cast<double>(count));
  multiply(A_, x, y, count);
}

void CountedOperator::apply_adjoint(const WorkVector& y, WorkVector& x) {
  const Index count = vectors_in(x, y);
  budget_.spend(static_cast<double>(count));
  multiply_adjoint(A_, y, x, count);
}

double CountedOperator::residual(const WorkVector& b, const WorkVector& x, WorkVector& r) {
  apply(x, r);
  r = b - r;
  return finite(r.norm());
}

LinearMap CountedOperator::normal_map(WorkVector& Av) {
  return [this, &Av](const WorkVector& v, WorkVector& At_Av) {
    apply(v, Av);
    apply_adjoint(Av, At_Av);
    finite(At_Av.norm());
  };
}

void CountedOperator::apply_unchecked(const WorkVector& x, WorkVector& y) {
  log_.count_products(1);
  multiply(A_, x, y);
}

void CountedOperator::apply_adjoint_unchecked(const WorkVector& y, WorkVector& x) {
  log_.count_products(1);
  multiply_adjoint(A_, y, x);
}

void CountedOperator::count_partial_products() {
  counts_partial_products_ = Access::signature(A_).capabilities.skips_zeros;
}

double CountedOperator::finite(double value) {
  if (!std::isfinite(value)) fail_on_overflow();
  return value;
}

void CountedOperator::fail_on_overflow() {
  if (budget_.has_closed_reserve()) {
    budget_.spend(dot_trial_products);
    if (has_finite_products(A_)) {
      log_.end(Status::stalled, "the iteration has overflowed");
      throw RunEnded();
    }
  }
  fail_not_finite(log_.solver(), A_);
}

void CountedOperator::check_adjoints(bool on_complex_vectors, const std::optional<Operator>& W) {
  if (W && needs_adjoint_check(*W)) check_adjoint(log_.solver(), *W, on_complex_vectors);
  if (!needs_adjoint_check(A_) || !budget_.affords_total(dot_trial_products)) return;
  log_.count_products(dot_trial_products);
  A_ = with_sound_claims(A_, check_adjoint(log_.solver(), A_, on_complex_vectors));
}

void CountedOperator::check_claims(double adjoint_gain) {
  A_ = with_sound_claims(A_, {.adjoint = adjoint_gain});
}

}  // namespace sparsop::detail
