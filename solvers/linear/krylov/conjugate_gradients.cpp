#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>

namespace sparsop::detail {

const WorkVector& ConjugateDirections::next(const WorkVector& z, double rho) {
  return turn(z, rho, rho / last_rho_);
}

const WorkVector& ConjugateDirections::next_nonlinear(const WorkVector& z, double rho,
                                                      double overlap) {
  return turn(z, rho, std::max((rho - overlap) / last_rho_, 0.0));
}

const WorkVector& ConjugateDirections::turn(const WorkVector& z, double rho, double beta) {
  if (is_restarted()) {
    direction_ = z;
  } else {
    direction_ = z + beta * direction_;
  }
  last_rho_ = rho;
  return direction_;
}

ConjugateGradients::ConjugateGradients(WorkVector& residual, LinearMap H, LinearMap M)
    : residual_(residual),
      H_(std::move(H)),
      M_(std::move(M)),
      product_(residual.zeros()),
      squared_residual_(residual.squared_norm()) {}

// Each direction is conjugate to those before it, and the step along it minimises the error in the
// norm of H.
bool ConjugateGradients::step() {
  if (M_) M_(residual_, product_);
  const double rho = M_ ? dot(residual_, product_) : squared_residual_;
  if (rho == 0 || !std::isfinite(rho)) return false;
  const WorkVector& d = directions_.next(M_ ? product_ : residual_, rho);
  H_(d, product_);
  const double curvature = dot(d, product_);
  const double before = std::exchange(last_curvature_, curvature);
  is_indefinite_ = curvature == 0 || (before != 0 && (curvature < 0) != (before < 0));
  length_ = rho / curvature;
  if (is_indefinite_ || !std::isfinite(length_)) return false;
  residual_ -= length_ * product_;
  squared_residual_ = residual_.squared_norm();
  return true;
}

}  // namespace sparsop::detail
