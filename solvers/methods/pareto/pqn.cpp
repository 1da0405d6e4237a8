#include <deque>

#include <sparsop/solvers/engine/descent.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/pareto/pqn.hpp>
#include <sparsop/solvers/methods/pareto/root_finding.hpp>

namespace sparsop::detail {
namespace {

/// The limited-memory BFGS estimate of the Hessian, unrolled as B = scale I + sum (p p' - q q').
/// For a step s that changed the gradient by g, p = g / sqrt(g's) and q = B s / sqrt(s'B s), with
/// the B of the earlier pairs.
class BfgsModel {
 public:
  BfgsModel(Index capacity, double scale) : capacity_(capacity), scale_(scale) {}

  double scale() const { return scale_; }
  void forget() { pairs_.clear(); }

  void apply(const WorkVector& v, WorkVector& Bv) const { apply_first(pairs_.size(), v, Bv); }

  void learn(const WorkVector& step, const WorkVector& change) {
    const double curvature = dot(step, change);
    if (!(curvature > std::sqrt(step.epsilon()) * step.norm() * change.norm())) return;
    if (std::ssize(pairs_) == capacity_) pairs_.pop_front();
    pairs_.push_back({step, change, step});
    pairs_.back().added *= 1 / std::sqrt(curvature);
    scale_ = change.squared_norm() / curvature;
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      Pair& pair = pairs_[i];
      apply_first(i, pair.step, pair.removed);
      const double before = dot(pair.step, pair.removed);
      if (!(before > 0)) return forget();  // Rounding has made the model indefinite.
      pair.removed *= 1 / std::sqrt(before);
    }
  }

 private:
  struct Pair {
    WorkVector step;
    WorkVector added;
    WorkVector removed;
  };

  void apply_first(std::size_t count, const WorkVector& v, WorkVector& Bv) const {
    Bv = scale_ * v;
    for (std::size_t i = 0; i < count; ++i) {
      const Pair& pair = pairs_[i];
      Bv = Bv + dot(pair.added, v) * pair.added - dot(pair.removed, v) * pair.removed;
    }
  }

  Index capacity_;
  double scale_;
  std::deque<Pair> pairs_;
};

class Pqn final : public LassoMethod {
 public:
  Pqn(Search& search, const PqnParameters& own)
      : gauge_(search.gauge),
        inner_iterations_(own.inner_iterations),
        path_(search, search.origin()),
        model_(own.corrections, search.norm_lower_bound() * search.norm_lower_bound()),
        point_(search.zeros_like_x()),
        negative_gradient_(point_),
        move_(point_),
        B_move_(point_) {}

  const Iterate& now() const override { return path_.now(); }
  void restart_at(const WorkVector& x) override { path_.jump_to(x); }

  bool step(double tau) override {
    minimise_model(tau);
    if (!path_.try_point(point_)) return false;
    const double share = path_.descends_below(misfit(now().residual_norm)) ? 1 : path_.best_share();
    WorkVector& change_of_gradient = B_move_;
    change_of_gradient = now().negative_gradient;
    path_.accept(share);
    move_ = share * path_.direction();
    change_of_gradient -= now().negative_gradient;
    if (path_.is_measurable()) model_.learn(move_, change_of_gradient);
    return true;
  }

 private:
  /// Spectral projected gradients on q(p) = -<A'r, p - x> + (p - x)'B(p - x) / 2, from p = x.
  void minimise_model(double tau) {
    point_ = now().x;
    negative_gradient_ = now().negative_gradient;
    double length = 1 / model_.scale();
    double value = 0;
    for (Index inner = 0; inner < inner_iterations_; ++inner) {
      move_ = point_ + length * negative_gradient_;
      gauge_.project(move_, tau);
      move_ -= point_;
      model_.apply(move_, B_move_);
      const double descent = dot(negative_gradient_, move_);
      const double curvature = dot(move_, B_move_);
      if (!(curvature > 0)) return;
      // Any point below q(x) = 0 gives a direction of descent, so the search need not be monotone.
      // The first step is a plain projected gradient, whose descent rounding may hide.
      const bool is_low_enough = value - descent + (curvature / 2) <= -1e-4 * descent;
      const double share = is_low_enough || descent <= 0 ? 1 : std::min(descent / curvature, 1.0);
      if (descent <= 0 && inner > 0) return;
      point_ += share * move_;
      negative_gradient_ -= share * B_move_;
      value += share * ((share * curvature / 2) - descent);
      length = move_.squared_norm() / curvature;
    }
  }

  const WorkGauge& gauge_;
  Index inner_iterations_;
  Descent path_;
  BfgsModel model_;
  /// The model's iterate and negative gradient, a move from it, and B times that move.
  WorkVector point_;
  WorkVector negative_gradient_;
  WorkVector move_;
  WorkVector B_move_;
};

void declare_pqn(ParameterTable& table, PqnParameters& own) {
  declare_newton(table, own.newton);
  table.add("corrections", own.corrections, Interval::at_least(1),
            "pairs that the L-BFGS model keeps");
  table.add("inner_iterations", own.inner_iterations, Interval::at_least(1),
            "projected-gradient steps on each model");
}

void run_pqn(Search& search, const PqnParameters& own) {
  Pqn lasso(search, own);
  find_root(search, lasso, own.newton);
}

}  // namespace

Method pqn_method() {
  return make_method(
      {"pqn", "Pareto root finding over projected quasi-Newton steps", {"sigma", "tau"}},
      declare_pqn, run_pqn);
}

}  // namespace sparsop::detail
