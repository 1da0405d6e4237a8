#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/linear/krylov/bidiagonalization.hpp>

namespace sparsop::detail {

template <Scalar T>
Bidiagonalization<T>::Bidiagonalization(Run& run, LinearVerdict<Wide>& verdict,
                                        const LeastSquaresOptions& options)
    : run_(run),
      verdict_(verdict),
      damp_(options.damp),
      preconditioner_(run, options.preconditioner),
      u_(run.range().size()),
      v_(run.domain().size()),
      image_(u_.size()),
      adjoint_image_(v_.size()),
      operator_norm_(preconditioner_ ? 0 : verdict.operator_norm()) {}

template <Scalar T>
void Bidiagonalization<T>::iterate(LeastSquaresMethod method) {
  const auto cycle = method == LeastSquaresMethod::lsqr ? lsqr_cycle<T> : lsmr_cycle<T>;
  // Before the first step nothing is known of |A|, and the error says nothing about x.
  double least_error = std::numeric_limits<double>::infinity();
  while (!run_.ended()) {
    const double objective = verdict_.objective();
    const Index iterations = run_.iterations();
    restart();
    if (alpha_ > 0) cycle(*this);
    const bool has_moved =
        run_.iterations() > iterations && verdict_.offer(x_.template cast<Wide>());
    if (is_single<T> && verdict_.column_spread() > 1) return;
    const bool has_gained =
        verdict_.backward_error() <= 0.5 * least_error || verdict_.objective() < 0.99 * objective;
    least_error = std::min(least_error, verdict_.backward_error());
    if (!has_moved || !has_gained) verdict_.give_up("no further progress at this precision");
  }
}

template <Scalar T>
void Bidiagonalization<T>::restart() {
  alpha_ = 0;
  beta_ = verdict_.objective();
  if (beta_ == 0) return;
  x_ = verdict_.x().template cast<T>();
  u_ = (verdict_.residual() / beta_).template cast<T>();
  if (damp_ > 0) u_damped_ = ((-damp_ * verdict_.x()) / beta_).template cast<T>();
  adjoint_image_ = verdict_.gradient().template cast<T>();
  v_.setZero();
  advance_v(0);
  operator_norm_ = std::max(operator_norm_, alpha_);
  unit_ = binary_unit(operator_norm_);
  if (alpha_ == 0) return;

  const double ratio = verdict_.slope() * (operator_norm_ / alpha_);
  const double factor = std::max(ratio, preconditioner_ ? 1 : verdict_.column_spread());
  slope_factor_ = preconditioner_ || factor > 1.01 ? 2 * factor : 1;
}

template <Scalar T>
bool Bidiagonalization<T>::advance() {
  if (!run_.affords_iteration(2 + products_to_judge)) return false;
  run_.apply(direction(), image_);
  combine<T>(1, image_, -alpha_, u_);
  if (damp_ > 0) combine<T>(damp_, direction(), -alpha_, u_damped_);
  normalize_u();
  operator_norm_ = std::max(operator_norm_, std::hypot(alpha_, beta_));
  run_.apply_adjoint(u_, adjoint_image_);
  if (damp_ > 0) add_scaled<T>(damp_, u_damped_, adjoint_image_);
  verdict_.raise_operator_norm(preconditioner_ ? safe_norm(run_.domain(), adjoint_image_)
                                               : operator_norm_);
  advance_v(beta_);
  return true;
}

template <Scalar T>
bool Bidiagonalization<T>::report(double residual, double normal_residual) {
  const double slope =
      normal_residual == 0 ? 0 : normal_residual / residual / (operator_norm_ / unit_);
  const double objective = residual * unit_;
  const double penalty = damp_ > 0 ? damp_ * safe_norm(run_.domain(), x_) : 0;
  const double misfit =
      std::sqrt(std::max(objective - penalty, 0.0)) * std::sqrt(objective + penalty);
  const double error = std::min(objective / verdict_.norm_b(), slope_factor_ * slope);
  run_.record({.objective = objective, .residual_norm = misfit, .gap = error});
  // A slope below the rounding error means something only where short columns keep it there.
  const double least_slope = verdict_.column_spread() > 1 ? 16 * epsilon<double> : epsilon<T>;
  return error > std::max(verdict_.tolerance(), epsilon<T>) && slope > least_slope;
}

template <Scalar T>
void Bidiagonalization<T>::normalize_u() {
  const double lower = damp_ > 0 ? safe_norm(run_.domain(), u_damped_) : 0;
  beta_ = normalize_by(run_.finite(std::hypot(safe_norm(run_.range(), u_), lower)), u_);
  normalize_by(beta_, u_damped_);
}

template <Scalar T>
void Bidiagonalization<T>::advance_v(double beta) {
  combine<T>(1, preconditioner_.apply_adjoint(adjoint_image_, direction_), -beta, v_);
  alpha_ = normalize_by(run_.finite(safe_norm(run_.domain(), v_)), v_);
  preconditioner_.apply(v_, direction_);
}

template <class T>
LinearResult<T> solve_least_squares(LeastSquaresMethod method, const Operator& A,
                                    const Vector<T>& b, const LeastSquaresOptions& options) {
  using Wide = InPrecision<T, double>;
  return together(A.domain(), [&] {
    Run run(method == LeastSquaresMethod::lsqr ? "lsqr" : "lsmr", A, options.stop, options.monitor);
    require(std::isfinite(options.damp) && options.damp >= 0,
            "{}: damp must be finite and at least 0, got {}", run.solver(), options.damp);
    run.check_data(b);
    LinearVerdict<Wide> verdict(run, b, options.stop, options.damp);
    Bidiagonalization<T> process(run, verdict, options);
    if (run.range().nonzeros(b) > 0) run.vet_adjoints(ComplexScalar<T>);
    verdict.start(options.x0);
    if (is_single<T> && !options.x0 && !run.ended()) {
      const Vector<T> gradient = verdict.gradient().template cast<T>();
      run.check_magnitude("A'b / |b|", run.domain(), gradient);
    }
    process.iterate(method);
    // In single precision the rounding errors of long columns drown the short ones.
    if (!run.ended()) Bidiagonalization<Wide>(run, verdict, options).iterate(method);
    return verdict.template take_result<T>();
  });
}

#define SPARSOP_INSTANTIATE(T)                                                         \
  template class Bidiagonalization<T>;                                                 \
  template LinearResult<T> solve_least_squares<T>(LeastSquaresMethod, const Operator&, \
                                                  const Vector<T>&, const LeastSquaresOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
