#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/pareto/parnes.hpp>
#include <sparsop/solvers/methods/pareto/root_finding.hpp>

namespace sparsop::detail {
namespace {

// With P the projection on the ball, c the prox-centre and g the gradient,
//
//     y[k] = P(x[k] - g[k] / L)
//     z[k] = P(c - sum (i + 1) / 2 g[i] / L)
//     x[k+1] = 2 / (k + 3) z[k] + (k + 1) / (k + 3) y[k].
//
// L need only bound the curvature along the steps, which on a face of the ball is often well below
// |A|^2. The paper picks it by hand. Here each cycle takes it from the curvature met in the last.
class NestaLasso final : public LassoMethod {
 public:
  NestaLasso(Search& search, const NestaLassoParameters& own)
      : search_(search),
        own_(own),
        now_(search.origin()),
        y_(now_.x),
        z_(now_.x),
        shifted_centre_(now_.x),
        A_step_(now_.residual),
        lipschitz_(own.lipschitz.value_or(search.norm_lower_bound() * search.norm_lower_bound())) {
    require(!own.period || own.recentring == Recentring::fixed,
            "{}: period needs recentring = fixed", search.run.solver());
    // One long cycle has no chance to correct L.
    if (!own.lipschitz && own.recentring == Recentring::never && !search.run.ended()) {
      lipschitz_ = std::pow(search.operator_norm(), 2);
    }
  }

  const Iterate& now() const override { return now_; }

  void restart_at(const WorkVector& x) override {
    now_.x = x;
    search_.evaluate(now_);
    tau_ = -1;
  }

  bool step(double tau) override {
    if (tau != std::exchange(tau_, tau) || phase_ == Phase::at_new_centre) begin_cycle();
    if (phase_ == Phase::running && is_cycle_over()) {
      phase_ = Phase::at_last_y;
      move_to(y_);
      return true;
    }
    y_ = now_.x + (1 / lipschitz_) * now_.negative_gradient;
    search_.gauge.project(y_, tau);
    if (phase_ == Phase::at_last_y) {  // The new centre is one projected gradient step on.
      phase_ = Phase::at_new_centre;
      return move_to(y_);
    }
    shifted_centre_ += (0.5 * (k_ + 1) / lipschitz_) * now_.negative_gradient;
    z_ = shifted_centre_;
    search_.gauge.project(z_, tau);
    z_ = (2 / (k_ + 3)) * z_ + ((k_ + 1) / (k_ + 3)) * y_;
    ++k_;
    return move_to(z_);
  }

 private:
  /// The iteration stays stable until the curvature reaches 4 L / 3.
  static constexpr double tolerated_excess = 1.3;

  enum class Phase : char { running, at_last_y, at_new_centre };

  /// |r| less its dual bound.
  double duality_gap() const {
    return ((tau_ * now_.polar) - dot(now_.x, now_.negative_gradient)) / now_.residual_norm;
  }

  void begin_cycle() {
    if (!own_.lipschitz && own_.recentring != Recentring::never && curvature_ > 0) {
      // High curvature late in a cycle shows an instability, so L must not fall that far again.
      if (curvature_ > tolerated_excess * lipschitz_ && k_ > 8) lowest_lipschitz_ = curvature_;
      // Otherwise the steepest steps come first, and later ones stay on flatter faces.
      lipschitz_ = std::max({0.7 * curvature_, lipschitz_ / 2, lowest_lipschitz_});
    }
    phase_ = Phase::running;
    shifted_centre_ = now_.x;
    first_gap_ = duality_gap();
    k_ = curvature_ = 0;
  }

  bool is_cycle_over() const {
    if (k_ == 0 || own_.recentring == Recentring::never) return false;
    if (!own_.lipschitz && curvature_ > tolerated_excess * lipschitz_) return true;
    if (own_.recentring == Recentring::fixed)
      return k_ >= static_cast<double>(own_.period.value_or(30));
    return duality_gap() <= std::exp(-2) * first_gap_;
  }

  bool move_to(const WorkVector& x) {
    now_.x -= x;
    const double length = now_.x.norm();
    now_.x = x;
    if (length == 0) return false;
    A_step_ = now_.residual;
    search_.evaluate(now_);
    A_step_ -= now_.residual;
    const double change = A_step_.norm() - (4 * search_.residual_rounding());
    if (change > 0) curvature_ = std::max(curvature_, std::pow(change / length, 2));
    return true;
  }

  Search& search_;
  NestaLassoParameters own_;
  Iterate now_;
  WorkVector y_;
  WorkVector z_;
  /// c - sum (i + 1) / 2 g[i] / L
  WorkVector shifted_centre_;
  WorkVector A_step_;
  double lipschitz_;
  /// The largest |A d|^2 / |d|^2 of this cycle's steps.
  double curvature_ = 0;
  double lowest_lipschitz_ = 0;
  double tau_ = -1;
  double first_gap_ = 0;
  double k_ = 0;
  Phase phase_ = Phase::running;
};

void declare_nesta_lasso(ParameterTable& table, NestaLassoParameters& own) {
  table.add_choice("recentring", own.recentring, {"never", "fixed", "adaptive"},
                   "when the prox-centre moves");
  table.add("period", own.period, Interval::at_least(1), "K, for fixed recentring; 30 if unset");
  table.add("lipschitz", own.lipschitz, Interval::above(0),
            "L, the inverse of the step length; if unset, it follows the curvature");
}

void declare_parnes(ParameterTable& table, ParnesParameters& own) {
  declare_newton(table, own.newton);
  declare_nesta_lasso(table, own.lasso);
}

void run_parnes(Search& search, const ParnesParameters& own) {
  NestaLasso lasso(search, own.lasso);
  find_root(search, lasso, own.newton);
}

void run_nesta_lasso(Search& search, const NestaLassoParameters& own) {
  run_parnes(search, {.lasso = own});
}

}  // namespace

Method parnes_method() {
  return make_method({"parnes", "Pareto root finding over nesta-lasso", {"sigma", "tau"}},
                     declare_parnes, run_parnes);
}

Method nesta_lasso_method() {
  return make_method({"nesta-lasso", "Nesterov's method with a moving prox-centre", {"tau"}},
                     declare_nesta_lasso, run_nesta_lasso);
}

}  // namespace sparsop::detail
