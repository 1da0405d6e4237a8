#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/krylov/bidiagonalization.hpp>

namespace sparsop::detail {

template <Scalar T>
Bidiagonalization<T>::Bidiagonalization(std::string solver, const Operator& A, const Vector<T>& b,
                                        const LeastSquaresOptions& options)
    : run_(std::move(solver), A, options.stop, options.monitor),
      b_(b),
      damp_(options.damp),
      tolerance_(linear_tolerance<T>(options.stop)),
      preconditioner_(run_, options.preconditioner),
      u_(A.rows()),
      v_(A.cols()),
      image_(A.rows()),
      adjoint_image_(A.cols()) {
  require(std::isfinite(damp_) && damp_ >= 0, "{}: damp must be finite and at least 0, got {}",
          run_.solver(), damp_);
  run_.check_data(b);
  residual_norm_ = norm_b_ = run_.range().norm(b);
  x_.setZero(A.cols());
  if (norm_b_ > 0) run_.vet_adjoints(ComplexScalar<T>);
  if (!options.x0) return;
  Vector<T> x0 = run_.starting_point<T>(*options.x0);
  if (norm_b_ > 0 && run_.affords(2)) x_.swap(x0);
}

template <Scalar T>
LinearResult<T> Bidiagonalization<T>::solve(void (*cycle)(Bidiagonalization&)) {
  if (norm_b_ == 0) {
    backward_error_ = 0;
    run_.end(Status::converged, "b is zero");
  }
  double previous = std::numeric_limits<double>::infinity();
  while (!run_.ended()) {
    const bool at_zero = run_.domain().nonzeros(x_) == 0;
    if (!run_.affords(at_zero ? 1 : 2)) break;
    restart(at_zero);
    if (backward_error_ <= tolerance_) {
      run_.end(Status::converged, "the backward error is within the tolerance");
    } else if (backward_error_ > 0.5 * previous || alpha_ == 0) {
      run_.end(Status::stalled, "no further progress at this precision");
    } else {
      // Before the first step nothing is known of |A|, and the error says nothing about x.
      if (run_.iterations() > 0) previous = backward_error_;
      cycle(*this);
    }
  }
  return {{run_.take_outcome(residual_norm_), backward_error_}, std::move(x_)};
}

template <Scalar T>
void Bidiagonalization<T>::restart(bool at_zero) {
  u_ = b_;
  if (!at_zero) residual_norm_ = run_.residual(b_, x_, u_);
  if (damp_ > 0) {
    u_damped_ = x_;
    rescale<T>(-damp_, u_damped_);
  }
  normalize_u();
  v_.setZero();
  advance_v(0);
  if (at_zero) run_.check_magnitude("A'b / |b|", run_.domain(), adjoint_image_);

  const double pull = run_.domain().norm(adjoint_image_);
  operator_norm_ = std::max(operator_norm_, alpha_);
  const double slope = pull == 0 ? 0 : pull / (preconditioner_ ? plain_norm_ : operator_norm_);
  backward_error_ = std::min(beta_ / norm_b_, slope);
  if (preconditioner_) slope_factor_ = 2 * std::max(slope * operator_norm_ / alpha_, 1.0);
}

template <Scalar T>
bool Bidiagonalization<T>::advance() {
  if (!run_.affords_iteration(2)) return false;
  run_.apply(direction(), image_);
  combine<T>(1, image_, -alpha_, u_);
  if (damp_ > 0) combine<T>(damp_, direction(), -alpha_, u_damped_);
  normalize_u();
  operator_norm_ = std::max(operator_norm_, std::hypot(alpha_, beta_));
  advance_v(beta_);
  return true;
}

template <Scalar T>
bool Bidiagonalization<T>::report(double residual, double normal_residual) {
  const double penalty = damp_ > 0 ? damp_ * run_.domain().norm(x_) : 0;
  residual_norm_ = std::sqrt(std::max((residual - penalty) * (residual + penalty), 0.0));
  const double slope = normal_residual == 0 ? 0 : normal_residual / residual / operator_norm_;
  backward_error_ = std::min(residual / norm_b_, slope_factor_ * slope);
  run_.record({.objective = residual, .residual_norm = residual_norm_, .gap = backward_error_});
  return backward_error_ > std::max(tolerance_, epsilon<T>) && slope > epsilon<T>;
}

template <Scalar T>
void Bidiagonalization<T>::normalize_u() {
  const double lower = damp_ > 0 ? run_.domain().norm(u_damped_) : 0;
  beta_ = run_.finite(std::hypot(run_.range().norm(u_), lower));
  if (beta_ == 0) return;
  rescale<T>(1 / beta_, u_);
  rescale<T>(1 / beta_, u_damped_);
}

template <Scalar T>
void Bidiagonalization<T>::advance_v(double beta) {
  run_.apply_adjoint(u_, adjoint_image_);
  if (damp_ > 0) add_scaled<T>(damp_, u_damped_, adjoint_image_);
  if (preconditioner_) plain_norm_ = std::max(plain_norm_, run_.domain().norm(adjoint_image_));
  combine<T>(1, preconditioner_.apply_adjoint(adjoint_image_, direction_), -beta, v_);
  alpha_ = run_.finite(run_.domain().norm(v_));
  if (alpha_ > 0) rescale<T>(1 / alpha_, v_);
  preconditioner_.apply(v_, direction_);
}

template <class T>
LinearResult<T> solve_least_squares(LeastSquaresMethod method, const Operator& A,
                                    const Vector<T>& b, const LeastSquaresOptions& options) {
  const bool is_lsqr = method == LeastSquaresMethod::lsqr;
  return together(A.domain(), [&] {
    return Bidiagonalization<T>(is_lsqr ? "lsqr" : "lsmr", A, b, options)
        .solve(is_lsqr ? lsqr_cycle<T> : lsmr_cycle<T>);
  });
}

#define SPARSOP_INSTANTIATE(T)                                                         \
  template class Bidiagonalization<T>;                                                 \
  template LinearResult<T> solve_least_squares<T>(LeastSquaresMethod, const Operator&, \
                                                  const Vector<T>&, const LeastSquaresOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
