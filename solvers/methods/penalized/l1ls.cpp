#include <sparsop/solvers/engine/descent.hpp>
#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/penalized/l1ls.hpp>

namespace sparsop::detail {
namespace {

// Newton's method on |r|^2 / 2 + lambda <w, u> - sum log(u^2 - x^2) / t, with t growing. The block
// of the Hessian for u is diagonal, so u is eliminated, which leaves A'A + diag(2 / (t (u^2 +
// x^2))).
class L1ls {
 public:
  L1ls(Search& search, const L1lsParameters& own)
      : search_(search),
        own_(own),
        penalties_(search.formulation.value * search.gauge.slopes().up),
        now_(search.start()),
        bound_(x().size()),
        bound_step_(x().size()),
        damping_(x().size()),
        step_(search.zeros_like_x()),
        right_side_(step_),
        Ad_(search.zeros_like_b()),
        A_step_(Ad_) {}

  void solve() {
    // One probe gives the mean of the diagonal of A'A, which stands for it in the preconditioner.
    step_.set_random();
    search_.A.apply(step_, Ad_);
    mean_curvature_ = search_.A.finite(Ad_.squared_norm()) / step_.squared_norm();

    t_ = barrier_terms() / gap();
    for (Index i = 0; i < bound_.size(); ++i) {  // The best u for this x.
      const double reach = 1 / (t_ * penalties_[i]);
      bound_[i] = reach + std::hypot(reach, x()[i]);
    }
    while (search_.proceeds()) {
      const double length = line_search(find_newton_step());
      if (length == 0) return search_.give_up();
      now_.x += length * step_;
      bound_ += length * bound_step_;
      search_.evaluate(now_);
      search_.offer(now_);
      search_.finish_iteration();
      if (length >= 0.5) t_ = std::max(own_.growth * std::min(barrier_terms() / gap(), t_), t_);
    }
  }

 private:
  const Vector<double>& x() const { return now_.x.as<double>(); }
  double barrier_terms() const { return 2 * static_cast<double>(bound_.size()); }
  double gap() const {
    const Certificate latest = search_.best.latest();
    return std::max(latest.gap, epsilon<double>) * latest.objective;
  }

  /// Sets the steps of x and u, and returns the derivative along them.
  double find_newton_step() {
    const Vector<double>& negative_gradient = now_.negative_gradient.as<double>();
    const auto gradient = [&](Index i) {
      const double room = t_ * (bound_[i] - x()[i]) * (bound_[i] + x()[i]);
      return std::pair((2 * x()[i] / room) - negative_gradient[i],
                       penalties_[i] - (2 * bound_[i] / room));
    };
    const auto squares = [&](Index i) { return (bound_[i] * bound_[i]) + (x()[i] * x()[i]); };
    const auto coupling = [&](Index i) { return 2 * bound_[i] * x()[i] / squares(i); };
    for (Index i = 0; i < bound_.size(); ++i) {
      const auto [in_x, in_bound] = gradient(i);
      damping_[i] = 2 / (t_ * squares(i));
      right_side_.as<double>()[i] = -in_x - (coupling(i) * in_bound);
    }
    solve_newton_system();

    double derivative = 0;
    for (Index i = 0; i < bound_.size(); ++i) {
      const auto [in_x, in_bound] = gradient(i);
      const double room = (bound_[i] - x()[i]) * (bound_[i] + x()[i]);
      const double step = step_.as<double>()[i];
      bound_step_[i] = (coupling(i) * step) - (in_bound * t_ * room * (room / (2 * squares(i))));
      derivative += (in_x * step) + (in_bound * bound_step_[i]);
    }
    return derivative;
  }

  /// Preconditioned conjugate gradients, from zero so that every iterate descends.
  void solve_newton_system() {
    const auto hessian = [&](const WorkVector& d, WorkVector& Hd) {
      search_.A.apply(d, Ad_);
      search_.A.apply_adjoint(Ad_, Hd);
      Hd.as<double>().array() += damping_.array() * d.as<double>().array();
      search_.A.finite(Hd.norm());
    };
    const auto jacobi = [&](const WorkVector& r, WorkVector& z) {
      z.as<double>() = r.as<double>().array() / (damping_.array() + mean_curvature_);
    };
    ConjugateGradients cg(right_side_, hessian, jacobi);
    const double goal =
        std::clamp(own_.forcing * search_.best.latest().gap, 1e-10, 0.1) * cg.residual_norm();
    step_.set_zero();
    A_step_.set_zero();
    for (Index k = 0; k < own_.inner_iterations && cg.residual_norm() > goal && cg.step(); ++k) {
      step_ += cg.length() * cg.direction();
      A_step_ += cg.length() * Ad_;
    }
  }

  /// Armijo's length, or 0 if there is none. The change is summed term by term, to keep its digits.
  double line_search(double derivative) const {
    constexpr double sufficient_descent = 0.01;
    const Vector<double>& step = step_.as<double>();
    const double slope = penalties_.dot(bound_step_) - dot(now_.negative_gradient, step_);
    const double curvature = A_step_.squared_norm();
    for (int halving = 0; halving < 60 && derivative < 0; ++halving) {
      const double length = std::ldexp(1.0, -halving);
      double barrier = 0;  // NaN for a point outside.
      for (Index i = 0; i < step.size(); ++i) {
        barrier -= std::log1p(length * (bound_step_[i] + step[i]) / (bound_[i] + x()[i])) +
                   std::log1p(length * (bound_step_[i] - step[i]) / (bound_[i] - x()[i]));
      }
      const double change = (length * slope) + (length * length * curvature / 2) + (barrier / t_);
      if (change <= sufficient_descent * length * derivative) return length;
    }
    return 0;
  }

  Search& search_;
  L1lsParameters own_;
  /// lambda w
  Vector<double> penalties_;
  Iterate now_;
  /// u, its step, and the diagonal that is added to A'A.
  Vector<double> bound_;
  Vector<double> bound_step_;
  Vector<double> damping_;
  /// The step of x, and the right-hand side of Newton's system for it.
  WorkVector step_;
  WorkVector right_side_;
  /// A times the direction of conjugate gradients, and A times the step.
  WorkVector Ad_;
  WorkVector A_step_;
  double mean_curvature_ = 0;
  double t_ = 0;
};

void declare_l1ls(ParameterTable& table, L1lsParameters& own) {
  table.add("growth", own.growth, Interval::above(1),
            "the most by which the barrier weakens in a step");
  table.add("forcing", own.forcing, Interval::above(0),
            "the accuracy of a Newton system over the relative gap");
  table.add("inner_iterations", own.inner_iterations, Interval::at_least(1),
            "steps of conjugate gradients on one Newton system");
}

void run_l1ls(Search& search, const L1lsParameters& own) {
  require(search.formulation.value > 0, "l1ls needs a positive lambda; for 0, use least squares");
  L1ls(search, own).solve();
}

}  // namespace

Method l1ls_method() {
  return make_method(
      {"l1ls", "a truncated Newton interior-point method", {"lambda"}, Scope::real_weights},
      declare_l1ls, run_l1ls);
}

}  // namespace sparsop::detail
