#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/solvers/krylov/lsqr.hpp>

namespace sparsop::detail {
namespace {

// Works on the stacked system [A; damp I] x = [b; 0], for the correction to the current x. The
// lower part of u is kept explicitly, since from x != 0 its right-hand side is not zero.
template <Scalar T>
class Lsqr {
 public:
  Lsqr(const Operator& A, const Vector<T>& b, const LsqrOptions& options)
      : run_("lsqr", A, options.stop, options.monitor),
        b_(b),
        damp_(options.damp),
        tolerance_(options.stop.tolerance.value_or(is_single<T> ? 1e-5 : 1e-8)),
        u_(A.rows()),
        v_(A.cols()),
        image_(A.rows()),
        adjoint_image_(A.cols()) {
    run_.check_data(b);
    residual_norm_ = norm_b_ = run_.range().norm(b);
    x_.setZero(A.cols());
    if (!options.x0) return;
    Vector<T> x0 = run_.starting_point<T>(*options.x0);
    if (norm_b_ > 0 && run_.affords(2)) x_.swap(x0);
  }

  // The recurrences drift from the true residual, so each verdict is taken from a fresh start.
  LinearResult<T> solve() {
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
      } else if (backward_error_ > 0.5 * previous) {
        run_.end(Status::stalled, "no further progress at this precision");
      }
      previous = backward_error_;
      const double aim = std::max(tolerance_, epsilon<T>);
      while (run_.affords_iteration(2) && iterate() > aim) {
      }
    }
    LinearResult<T> result;
    static_cast<Outcome&>(result) = run_.take_outcome();
    result.residual_norm = residual_norm_;
    result.backward_error = backward_error_;
    result.x = std::move(x_);
    return result;
  }

 private:
  using Real = RealOf<T>;
  static Real real(double value) { return static_cast<Real>(value); }

  /// beta u = [b - Ax; -damp x] and alpha v = [A; damp I]' u.
  void restart(bool at_zero) {
    u_ = b_;
    if (!at_zero) residual_norm_ = run_.residual(b_, x_, u_);
    if (damp_ > 0) u_damped_ = real(-damp_) * x_;
    phi_bar_ = normalize_u();
    v_.setZero();
    advance_v(0);
    if (at_zero) run_.check_magnitude("A'b / |b|", run_.domain(), adjoint_image_);
    w_ = v_;
    rho_bar_ = alpha_;
    operator_norm_ = std::max(operator_norm_, alpha_);
    update_backward_error(alpha_);
  }

  /// Returns the backward error that the recurrences predict.
  double iterate() {
    // One step of the Golub-Kahan bidiagonalisation.
    run_.apply(v_, image_);
    u_ = image_ - (real(alpha_) * u_);
    if (damp_ > 0) u_damped_ = (real(damp_) * v_) - (real(alpha_) * u_damped_);
    const double beta = normalize_u();
    operator_norm_ = std::max(operator_norm_, std::hypot(alpha_, beta));
    advance_v(beta);

    // The rotation that removes beta from the bidiagonal matrix.
    const double rho = std::hypot(rho_bar_, beta);
    const double cosine = rho_bar_ / rho;
    const double sine = beta / rho;
    x_ += real(cosine * phi_bar_ / rho) * w_;
    w_ = v_ - (real(sine * alpha_ / rho) * w_);
    rho_bar_ = -cosine * alpha_;
    phi_bar_ *= sine;

    const double penalty = damp_ > 0 ? damp_ * run_.domain().norm(x_) : 0;
    residual_norm_ = std::sqrt(std::max((phi_bar_ - penalty) * (phi_bar_ + penalty), 0.0));
    update_backward_error(std::abs(rho_bar_));
    run_.record({.objective = phi_bar_, .residual_norm = residual_norm_, .gap = backward_error_});
    return backward_error_;
  }

  double normalize_u() {
    const double lower = damp_ > 0 ? run_.domain().norm(u_damped_) : 0;
    const double beta = run_.finite(std::hypot(run_.range().norm(u_), lower));
    if (beta > 0) {
      u_ *= real(1 / beta);
      u_damped_ *= real(1 / beta);
    }
    return beta;
  }

  /// alpha v = [A; damp I]' u - beta v
  void advance_v(double beta) {
    run_.apply_adjoint(u_, adjoint_image_);
    v_ = adjoint_image_ - (real(beta) * v_);
    if (damp_ > 0) v_ += real(damp_) * u_damped_;
    alpha_ = run_.finite(run_.domain().norm(v_));
    if (alpha_ > 0) v_ *= real(1 / alpha_);
  }

  /// `slope` is |A'r| / |r|.
  void update_backward_error(double slope) {
    backward_error_ = slope == 0 ? 0 : std::min(phi_bar_ / norm_b_, slope / operator_norm_);
  }

  Run run_;
  const Vector<T>& b_;
  double damp_;
  double tolerance_;

  Vector<T> x_;
  Vector<T> u_;
  Vector<T> u_damped_;
  Vector<T> v_;
  Vector<T> w_;
  Vector<T> image_;
  Vector<T> adjoint_image_;

  double alpha_ = 0;
  double rho_bar_ = 0;
  /// The norm of the stacked residual.
  double phi_bar_ = 0;
  double norm_b_ = 0;
  double operator_norm_ = 0;
  double residual_norm_ = 0;
  double backward_error_ = 1;
};

}  // namespace

template <Scalar T>
LinearResult<T> run_lsqr(const Operator& A, const Vector<T>& b, const LsqrOptions& options) {
  require(std::isfinite(options.damp) && options.damp >= 0,
          "lsqr: damp must be finite and at least 0, got {}", options.damp);
  return Lsqr<T>(A, b, options).solve();
}

#define SPARSOP_INSTANTIATE(T) \
  template LinearResult<T> run_lsqr<T>(const Operator&, const Vector<T>&, const LsqrOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
