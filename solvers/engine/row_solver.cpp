#include <sparsop/solvers/engine/row_solver.hpp>

namespace sparsop::detail {
namespace {

// The s with s |w| = radius, for w = (M + sI)^-1 r. 1 / (s |w|) is a concave function of 1 / s, so
// Newton's method from the left rises to the root.
double shift_for_radius(const RowMetric& M, In<double> parts, double norm_r, double radius) {
  constexpr int most_steps = 100;
  const double rest = std::max((norm_r * norm_r) - parts.squaredNorm(), 0.0);
  double inverse = 0;
  for (int step = 0; step < most_steps; ++step) {
    double squared = 0;
    double slope = 0;
    const auto add_eigenspace = [&](double eigenvalue, double squared_part) {
      const double term = squared_part / std::pow(1 + (inverse * eigenvalue), 2);
      squared += term;
      slope += term * eigenvalue / (1 + (inverse * eigenvalue));
    };
    for (Index i = 0; i < M.rank(); ++i) add_eigenspace(M.eigenvalue(i), parts[i] * parts[i]);
    add_eigenspace(M.floor(), rest);
    const double change = ((std::sqrt(squared) / radius) - 1) * squared / slope;
    inverse += std::max(change, 0.0);
    if (!(change > 1e-14 * inverse)) break;
  }
  return 1 / inverse;
}

}  // namespace

double solve_rows(const RowMetric& M, const WorkVector& r, Regularization regularization,
                  WorkVector& w, WorkVector& Mw) {
  const Scratch<double> storage(M.rank());
  const std::span<double> parts(storage.data(), M.rank());
  const double norm_r = std::sqrt(M.split(r, parts));
  if (norm_r <= regularization.radius) {
    w.set_zero();
    Mw.set_zero();
    return std::numeric_limits<double>::infinity();
  }
  double shift = regularization.damping;
  if (regularization.radius > 0) {
    shift = std::min(shift_for_radius(M, {parts.data(), M.rank()}, norm_r, regularization.radius),
                     M.floor() / std::pow(w.epsilon(), 2));
  }
  M.apply([&](double value) { return 1 / (value + shift); }, r, parts, w);
  M.apply([&](double value) { return value / (value + shift); }, r, parts, Mw);
  return shift;
}

RowSolver::RowSolver(Search& search, Regularization regularization)
    : search_(search),
      regularization_(regularization),
      w_(search.zeros_like_b()),
      At_w_(search.zeros_like_x()),
      AAt_w_(w_) {
  if (const std::optional<double> gram = search.A.structure().row_gram) {
    exact_metric_.emplace(*gram);
    return;
  }
  negative_gradient_ = last_negative_gradient_ = AAt_d_ = w_;
  At_d_ = At_w_;
}

void RowSolver::forget() {
  for (WorkVector* part : {&w_, &At_w_, &AAt_w_}) part->set_zero();
}

void RowSolver::rescale(double factor) {
  if (exact_metric_ || w_.norm() == 0) return;
  w_ *= factor;
  search_.A.apply_adjoint(w_, At_w_);
  search_.A.apply(At_w_, AAt_w_);
}

void RowSolver::anticipate(double factor, const RowSolver& other) {
  if (exact_metric_) return;
  w_ += factor * other.w_;
  At_w_ += factor * other.At_w_;
  AAt_w_ += factor * other.AAt_w_;
}

void RowSolver::solve_tight(const WorkVector& r, const WorkVector& At_r) {
  if (!exact_metric_) fail("{}: AA' is not known to be cI", search_.run.solver());
  const double shift = solve_rows(*exact_metric_, r, regularization_, w_, AAt_w_);
  At_w_ = (1 / (exact_metric_->floor() + shift)) * At_r;
}

void RowSolver::solve(const WorkVector& r, double reduction) {
  if (exact_metric_) {
    solve_rows(*exact_metric_, r, regularization_, w_, AAt_w_);
    search_.A.apply_adjoint(w_, At_w_);
  } else if (r.norm() <= regularization_.radius) {
    forget();
  } else {
    iterate(r, reduction);
  }
}

void RowSolver::find_negative_gradient(const WorkVector& r) {
  const auto [damping, radius] = regularization_;
  const double norm_w = w_.norm();
  if (norm_w == 0) {  // At the kink, the steepest way down.
    negative_gradient_ = (1 - (radius / r.norm())) * r;
  } else {
    negative_gradient_ = r - AAt_w_ - (damping + (radius / norm_w)) * w_;
  }
}

// With a radius the function is not quadratic, so the line searches are exact and the directions
// are Polak and Ribiere's.
void RowSolver::iterate(const WorkVector& r, double reduction) {
  constexpr int most_steps = 1000;
  const auto [damping, radius] = regularization_;
  // A last w that is no better than zero would have to pass the kink there.
  const auto [rw, ww, w_AAt_w] =
      reduce(local_dot(r, w_), local_dot(w_, w_), local_dot(At_w_, At_w_));
  if (rw - (radius * std::sqrt(ww)) <= (w_AAt_w + (damping * ww)) / 2) forget();

  find_negative_gradient(r);
  directions_.restart();
  double squared = negative_gradient_.squared_norm();
  double overlap = 0;
  const double goal = std::max(reduction * std::sqrt(squared), 2 * w_.epsilon() * r.norm());
  const double rounding_error = 2 * search_.residual_rounding();
  for (int step = 0; step < most_steps && squared > goal * goal; ++step) {
    const WorkVector& d = directions_.next_nonlinear(negative_gradient_, squared, overlap);
    search_.A.apply_adjoint(d, At_d_);
    const auto [dd, d_AAt_d] = reduce(local_dot(d, d), local_dot(At_d_, At_d_));
    const double curvature = search_.A.finite(d_AAt_d) + (damping * dd);
    // Only the part of r outside the range of A is left, and no w removes that.
    const double norm = search_.norm_lower_bound();
    if (curvature <= w_.epsilon() * norm * norm * dd && radius == 0) return;
    search_.A.apply(At_d_, AAt_d_);
    const double length = exact_length(d, curvature);
    if (!(length > 0)) return;
    w_ += length * d;
    At_w_ += length * At_d_;
    AAt_w_ += length * AAt_d_;

    std::swap(negative_gradient_, last_negative_gradient_);
    find_negative_gradient(r);
    const auto [gg, g_last] = reduce(local_dot(negative_gradient_, negative_gradient_),
                                     local_dot(negative_gradient_, last_negative_gradient_));
    // Rounding errors in r may lie outside the range of A, where chasing them would diverge.
    if (squared <= rounding_error * rounding_error && gg >= squared) return;
    squared = gg;
    overlap = g_last;
  }
}

// The root of the derivative along d, by bisection. The term radius |w| only adds to the curvature,
// so the root of the quadratic part lies beyond it.
double RowSolver::exact_length(const WorkVector& d, double curvature) const {
  const double radius = regularization_.radius;
  const double descent = dot(negative_gradient_, d);
  double high = descent / curvature;
  if (!std::isfinite(high)) return 0;
  if (radius == 0) return high;
  const auto [ww, wd, dd] = reduce(local_dot(w_, w_), local_dot(w_, d), local_dot(d, d));
  if (ww == 0) return high;
  double low = 0;
  for (int halving = 0; halving < 200 && high - low > 1e-12 * high; ++halving) {
    const double t = (low + high) / 2;
    // How far the derivative of |w + t d| has risen since t = 0.
    const double rise =
        ((wd + (t * dd)) / std::sqrt(ww + (t * ((2 * wd) + (t * dd))))) - (wd / std::sqrt(ww));
    ((t * curvature) + (radius * rise) - descent < 0 ? low : high) = t;
  }
  return low;
}

}  // namespace sparsop::detail
