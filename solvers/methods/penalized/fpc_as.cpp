#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/penalized/fpc_as.hpp>
#include <sparsop/solvers/methods/penalized/shrinkage.hpp>

namespace sparsop::detail {
namespace {

class FpcAs {
 public:
  FpcAs(Search& search, const FpcAsParameters& own)
      : search_(search),
        own_(own),
        slopes_(search.gauge.slopes()),
        path_(search, search.start()),
        shrinkage_(path_),
        signs_(Vector<double>::Zero(x().size())),
        solved_signs_(signs_),
        point_(search.zeros_like_x()),
        negative_gradient_(point_),
        move_(point_),
        Ad_(search.zeros_like_b()) {}

  void solve() {
    lower_penalty(path_.now().polar);
    while (search_.proceeds()) {
      const double before = shrinkage_.objective();
      const bool moved = shrinkage_.step();
      const bool kept_signs = read_signs();
      const bool is_slow =
          std::abs(before - shrinkage_.objective()) <= own_.objective_tolerance * before;
      const bool is_nearly_solved = penalized_gap(path_.now(), penalty()) <= 0.1;
      const bool uses_subspace = (is_slow || kept_signs) && is_worth_solving();
      if (uses_subspace) solve_on_support();
      search_.offer(path_.now());
      search_.finish_iteration();
      if (!moved || is_nearly_solved ||
          (uses_subspace && penalized_gap(path_.now(), penalty()) <= 0.5)) {
        lower_penalty(std::min(path_.now().polar, penalty()));
      }
    }
  }

 private:
  const Vector<double>& x() const { return path_.now().x.as<double>(); }
  double penalty() const { return shrinkage_.lambda(); }

  void lower_penalty(double from) {
    const double next = std::max(from / own_.reduction, search_.formulation.value);
    if (next == penalty() && next > 0) return;
    shrinkage_.restart(next);
    solved_signs_.setZero();
  }

  /// Returns whether they are those of the last iterate.
  bool read_signs() {
    bool are_same = true;
    for (Index i = 0; i < signs_.size(); ++i) {
      const double sign = x()[i] == 0 ? 0 : std::copysign(1.0, x()[i]);
      are_same = are_same && sign == signs_[i];
      signs_[i] = sign;
    }
    return are_same;
  }

  /// A support is solved once, and only if it has few enough columns to be independent.
  bool is_worth_solving() const {
    return path_.now().x.nonzeros() <= search_.b.size() && signs_ != solved_signs_;
  }

  void restrict_to_support(WorkVector& v) const { v.as<double>().array() *= signs_.array().abs(); }

  /// Conjugate gradients on |r|^2 / 2 + penalty <slopes, x> over the support, into point_. They
  /// stop once a sign changes, since past that this is no longer the objective.
  void minimise_smooth_part() {
    point_ = path_.now().x;
    negative_gradient_ = path_.now().negative_gradient;
    for (Index i = 0; i < signs_.size(); ++i) {
      if (signs_[i] != 0)
        negative_gradient_.as<double>()[i] -= penalty() * slopes_.along(i, signs_[i]);
    }
    restrict_to_support(negative_gradient_);
    ConjugateGradients cg(negative_gradient_, [&](const WorkVector& d, WorkVector& Hd) {
      search_.A.apply(d, Ad_);
      search_.A.apply_adjoint(Ad_, Hd);
      restrict_to_support(Hd);
    });
    const double goal = cg.residual_norm() * (penalty() > search_.formulation.value ? 0.1 : 1e-3);
    for (Index k = 0; k < own_.subspace_iterations && cg.residual_norm() > goal && cg.step(); ++k) {
      point_ += cg.length() * cg.direction();
      if (point_.as<double>().cwiseProduct(signs_).minCoeff() < 0) return;
    }
  }

  void solve_on_support() {
    solved_signs_ = signs_;
    minimise_smooth_part();
    move_ = point_ - path_.now().x;
    // Entries that changed sign stop at zero. If that does not descend, all stop where the first
    // of them reaches zero, which must.
    double first_crossing = 1;
    const auto stop_at_zero = [&] {
      Vector<double>& point = point_.as<double>();
      for (Index i = 0; i < point.size(); ++i) {
        if (point[i] * signs_[i] >= 0) continue;
        first_crossing = std::min(first_crossing, x()[i] / (x()[i] - point[i]));
        point[i] = 0;
      }
    };
    stop_at_zero();
    if (try_point() || first_crossing == 1) return;
    point_ = path_.now().x + first_crossing * move_;
    stop_at_zero();
    try_point();
  }

  bool try_point() {
    if (!path_.try_point(point_)) return false;
    const double reached = path_.trial_objective(penalty());
    if (reached > shrinkage_.objective() + path_.objective_rounding(penalty())) return false;
    path_.accept();
    shrinkage_.restart(penalty());
    return true;
  }

  Search& search_;
  FpcAsParameters own_;
  Slopes slopes_;
  Descent path_;
  SpectralShrinkage shrinkage_;
  /// Of x, and of the last x whose support was solved.
  Vector<double> signs_;
  Vector<double> solved_signs_;
  /// The iterate of conjugate gradients, its negative gradient, and its difference from x.
  WorkVector point_;
  WorkVector negative_gradient_;
  WorkVector move_;
  /// A times their direction.
  WorkVector Ad_;
};

void declare_fpc_as(ParameterTable& table, FpcAsParameters& own) {
  table.add("reduction", own.reduction, Interval::above(1),
            "the factor between successive penalties");
  table.add("subspace_iterations", own.subspace_iterations, Interval::at_least(1),
            "steps of conjugate gradients on one support");
  table.add("objective_tolerance", own.objective_tolerance, Interval::at_least(0),
            "the relative change of the objective that starts them");
}

void run_fpc_as(Search& search, const FpcAsParameters& own) { FpcAs(search, own).solve(); }

}  // namespace

Method fpc_as_method() {
  return make_method({"fpc-as",
                      "shrinkage, then conjugate gradients on the support",
                      {"lambda"},
                      Scope::real_slopes},
                     declare_fpc_as, run_fpc_as);
}

}  // namespace sparsop::detail
