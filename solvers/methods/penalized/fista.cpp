#include <sparsop/solvers/engine/descent.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/penalized/fista.hpp>

namespace sparsop::detail {
namespace {

/// x = prox(y + A'(b - Ay) / L, lambda / L). It takes two products, and one for each raise of L.
class ProximalStep {
 public:
  ProximalStep(Search& search, const IstaParameters& own)
      : search_(search), own_(own), move_(search.zeros_like_x()), A_move_(search.zeros_like_b()) {
    if (own.lipschitz) {
      lipschitz_ = *own.lipschitz;
    } else {
      lipschitz_ =
          std::pow(own.backtracking ? search.norm_lower_bound() : search.operator_norm(), 2);
    }
  }

  /// x - y, of the last step.
  const WorkVector& move() const { return move_; }

  void take(const Iterate& from, Iterate& to) {
    while (true) {
      to.x = from.x + (1 / lipschitz_) * from.negative_gradient;
      search_.gauge.prox(to.x, search_.formulation.value / lipschitz_);
      move_ = to.x - from.x;
      search_.A.residual(search_.b, to.x, to.residual);
      if (!own_.backtracking) break;
      // For this f, the quadratic model lies above it exactly when |A d|^2 <= L |d|^2.
      A_move_ = to.residual - from.residual;
      const double rounding =
          8 * (search_.residual_rounding() + (A_move_.epsilon() * from.residual.norm()));
      const double length = move_.norm();
      if (length == 0 || A_move_.norm() <= (std::sqrt(lipschitz_) * length * 1.0001) + rounding)
        break;
      lipschitz_ *= own_.growth;
    }
    search_.differentiate(to);
  }

 private:
  Search& search_;
  IstaParameters own_;
  double lipschitz_;
  WorkVector move_;
  WorkVector A_move_;
};

void run_ista(Search& search, const IstaParameters& own) {
  Iterate now = search.start();
  Iterate next = now;
  ProximalStep step(search, own);
  while (search.proceeds()) {
    step.take(now, next);
    std::swap(now, next);
    search.offer(now);
    search.finish_iteration();
  }
}

void run_fista(Search& search, const FistaParameters& own) {
  const auto objective = [&](const Iterate& point) {
    return penalized_objective(point.residual_norm, search.formulation.value, point.value);
  };
  Iterate now = search.start();
  Iterate before = now;
  Iterate ahead = now;
  WorkVector advance = now.x;
  ProximalStep step(search, own.step);
  double t = 1;
  while (search.proceeds()) {
    std::swap(now, before);
    step.take(ahead, now);
    search.offer(now);
    search.finish_iteration();

    advance = now.x - before.x;
    if ((own.restart == Restart::gradient && dot(step.move(), advance) < 0) ||
        (own.restart == Restart::function && objective(now) > objective(before))) {
      t = 1;
    }
    const double next_t = (1 + std::sqrt(1 + (4 * t * t))) / 2;
    const double momentum = (std::exchange(t, next_t) - 1) / next_t;
    // The residual and gradient are affine in x, so they extrapolate with it, at no product.
    ahead.x = now.x + momentum * advance;
    ahead.residual = (1 + momentum) * now.residual - momentum * before.residual;
    ahead.negative_gradient =
        (1 + momentum) * now.negative_gradient - momentum * before.negative_gradient;
  }
}

void declare_ista(ParameterTable& table, IstaParameters& own) {
  table.add("lipschitz", own.lipschitz, Interval::above(0),
            "L, the inverse of the step length; if unset, it is found from A");
  table.add("backtracking", own.backtracking, "whether L rises when a step is too long");
  table.add("growth", own.growth, Interval::at_least(1.01), "the factor by which it rises");
}

void declare_fista(ParameterTable& table, FistaParameters& own) {
  table.add_choice("restart", own.restart, {"none", "gradient", "function"},
                   "the test that drops the momentum");
  declare_ista(table, own.step);
}

}  // namespace

Method ista_method() {
  return make_method({"ista", "iterative shrinkage", {"lambda"}}, declare_ista, run_ista);
}

Method fista_method() {
  return make_method({"fista", "iterative shrinkage with momentum", {"lambda"}}, declare_fista,
                     run_fista);
}

}  // namespace sparsop::detail
