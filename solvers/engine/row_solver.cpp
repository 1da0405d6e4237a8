#include <sparsop/solvers/engine/row_solver.hpp>

namespace sparsop::detail {

RowSolver::RowSolver(Search& search, double damping, double radius)
    : search_(search),
      damping_(damping),
      radius_(radius),
      gram_(search.run.op().structure().row_gram),
      w_(search.zeros_like_b()),
      lifted_(search.zeros_like_x()),
      image_(w_) {
  if (gram_) return;
  negative_gradient_ = last_negative_gradient_ = direction_ = direction_image_ = w_;
  lifted_direction_ = lifted_;
}

void RowSolver::forget() {
  for (WorkVector* part : {&w_, &lifted_, &image_}) part->set_zero();
}

void RowSolver::rescale(double factor) {
  if (gram_ || w_.norm() == 0) return;
  w_ *= factor;
  search_.run.apply_adjoint(w_, lifted_);
  search_.run.apply(lifted_, image_);
}

void RowSolver::anticipate(double factor, const RowSolver& other) {
  if (gram_) return;
  w_ += factor * other.w_;
  lifted_ += factor * other.lifted_;
  image_ += factor * other.image_;
}

double RowSolver::scale_directly(const WorkVector& r) {
  const double gram = gram_.value_or(1);
  const double length = r.norm();
  const double scale = length > radius_ ? (1 - (radius_ / length)) / (gram + damping_) : 0;
  w_ = scale * r;
  image_ = gram * w_;
  return scale;
}

void RowSolver::solve_tight(const WorkVector& r, const WorkVector& lifted_r) {
  lifted_ = scale_directly(r) * lifted_r;
}

void RowSolver::solve(const WorkVector& r, double reduction) {
  if (gram_) {
    scale_directly(r);
    search_.run.apply_adjoint(w_, lifted_);
  } else if (r.norm() <= radius_) {
    forget();
  } else {
    iterate(r, reduction);
  }
}

void RowSolver::find_negative_gradient(const WorkVector& r) {
  const double length = w_.norm();
  if (length == 0) {  // At the kink, the steepest way down.
    negative_gradient_ = (1 - (radius_ / r.norm())) * r;
  } else {
    negative_gradient_ = r - image_ - (damping_ + (radius_ / length)) * w_;
  }
}

void RowSolver::iterate(const WorkVector& r, double reduction) {
  constexpr int most_steps = 1000;
  // A last w that is no better than zero would have to pass the kink there.
  const double worth = dot(r, w_) - (radius_ * w_.norm());
  if (worth <= (lifted_.squared_norm() + (damping_ * w_.squared_norm())) / 2) forget();

  find_negative_gradient(r);
  direction_ = negative_gradient_;
  double squared = negative_gradient_.squared_norm();
  const double goal = std::max(reduction * std::sqrt(squared), 2 * w_.epsilon() * r.norm());
  const double noise = 2 * search_.residual_noise();
  for (int step = 0; step < most_steps && squared > goal * goal; ++step) {
    search_.run.apply_adjoint(direction_, lifted_direction_);
    const double squared_length = direction_.squared_norm();
    const double curvature =
        search_.run.finite(lifted_direction_.squared_norm()) + (damping_ * squared_length);
    // Only the part of r outside the range of A is left, and no w removes that.
    if (curvature <= w_.epsilon() * search_.stretch() * search_.stretch() * squared_length &&
        radius_ == 0)
      return;
    search_.run.apply(lifted_direction_, direction_image_);
    const double length = exact_length(dot(negative_gradient_, direction_), curvature);
    if (!(length > 0)) return;
    w_ += length * direction_;
    lifted_ += length * lifted_direction_;
    image_ += length * direction_image_;

    std::swap(negative_gradient_, last_negative_gradient_);
    find_negative_gradient(r);
    const double before = std::exchange(squared, negative_gradient_.squared_norm());
    // Rounding errors in r may lie outside the range of A, where chasing them would diverge.
    if (before <= noise * noise && squared >= before) return;
    const double polak_ribiere =
        (squared - dot(negative_gradient_, last_negative_gradient_)) / before;
    direction_ = negative_gradient_ + std::max(polak_ribiere, 0.0) * direction_;
  }
}

// The root of the derivative along d, by bisection. The term radius |w| only adds to the curvature,
// so the root of the quadratic part lies beyond it.
double RowSolver::exact_length(double descent, double curvature) const {
  double high = descent / curvature;
  const double ww = w_.squared_norm();
  if (!std::isfinite(high)) return 0;
  if (radius_ == 0 || ww == 0) return high;
  const double wd = dot(w_, direction_);
  const double dd = direction_.squared_norm();
  const auto derivative = [&](double t) {
    const double turn =
        ((wd + (t * dd)) / std::sqrt(ww + (t * ((2 * wd) + (t * dd))))) - (wd / std::sqrt(ww));
    return (t * curvature) + (radius_ * turn) - descent;
  };
  double low = 0;
  for (int halving = 0; halving < 200 && high - low > 1e-12 * high; ++halving) {
    const double middle = (low + high) / 2;
    (derivative(middle) < 0 ? low : high) = middle;
  }
  return low;
}

}  // namespace sparsop::detail
