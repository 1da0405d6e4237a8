// The primal-dual method of Chambolle and Pock (2011), with its dual step measured by a matrix
// M >= AA'. For w = ty and the state z = x + A'w, h = Ax + Mw, it reads
//
//     x = prox(z, t)
//     w = M^-1 (b - 2 Ax + h), shortened by sigma or damped by 1 / t
//
// Where M = AA' it is the method of Douglas and Rachford. A step takes two products, which also
// give the gap.
#include <sparsop/solvers/automatic/acceleration/polish.hpp>
#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/automatic/phases/step_length.hpp>
#include <sparsop/solvers/engine/acceleration/fixed_point.hpp>

namespace sparsop::detail {
namespace {

class PrimalDual final : public Splitting {
 public:
  PrimalDual(Search& search, RowMetric metric, Iterate start)
      : search_(search),
        offers_(search),
        metric_(std::move(metric)),
        polish_(search, offers_, metric_),
        keeps_rank_low_(search.gauge.structure().spectral),
        x_(std::move(start.x)),
        Ax_(search.zeros_like_b()),
        w_(std::move(start.residual)),
        At_w_(std::move(start.negative_gradient)),
        Mw_(Ax_) {
    parts.push_back({x_, x_});
    parts.push_back({Ax_, Ax_, metric_.is_exact() ? 0 : 1 / metric_.floor()});
    choose_step(start.polar);
    begin_period();
    restart(1);
  }

  double find_moves() override {
    const Formulation& goal = search_.formulation;
    value_ = step_on_gauge();
    search_.A.apply(x_, Ax_);
    h().move = search_.b - 2 * Ax_ + h().state;
    solve_rows(metric_, h().move, Regularization::of_dual_step(goal, t_), w_, Mw_);
    search_.A.apply_adjoint(w_, At_w_);
    z().move = x_ + At_w_ - z().state;
    h().move = Ax_ + Mw_ - h().state;

    polar_ = search_.gauge.polar(At_w_);
    offers_.dual(w_, polar_);
    offers_.primal(x_, Ax_, value_);
    search_.best.end_if_optimal();
    if (!keeps_rank_low_) {
      polish_.consider_dual(x_, w_, At_w_);
      polish_.consider_primal(x_, Ax_);
    }
    search_.finish_iteration();
    return std::sqrt(z().move.squared_norm() +
                     (metric_.is_exact() ? 0 : metric_.form(h().move, -1)));
  }

  double imbalance() override {
    x_before_ -= x_;
    w_before_ -= w_;
    At_w_before_ -= At_w_;
    const auto [squared_dx, squared_At_dw, squared_At_w, x_dot_At_w] =
        reduce(local_dot(x_before_, x_before_), local_dot(At_w_before_, At_w_before_),
               local_dot(At_w_, At_w_), local_dot(x_, At_w_));
    check_metric(metric_, w_before_, std::sqrt(squared_At_dw), std::sqrt(squared_At_w));
    const double ratio = std::sqrt(squared_dx) / std::sqrt(metric_.form(w_before_, 1));
    begin_period();
    return std::isnan(ratio) ? 1 : step_length_factor(ratio * dual_lag(x_dot_At_w));
  }

  void restart(double factor) override {
    t_ *= factor;
    w_before_ *= factor;
    At_w_before_ *= factor;
    z().state = x_ + factor * At_w_;
    h().state = Ax_ + factor * Mw_;
  }

 private:
  Part& z() { return parts[0]; }
  Part& h() { return parts[1]; }

  /// A further factor for t, where one side of the gap is far behind the other. The dual side is
  /// polar(A'w) k(x) - <x, A'w>, and the primal side is at most |w| |move of h| in the norms of M.
  double dual_lag(double x_dot_At_w) {
    // The ratio of the two sides that counts as even. A higher one favours x over the bound.
    constexpr double even_ratio = 5;
    // Both sides swing from step to step, so only a lag beyond this factor counts.
    constexpr double ignored_lag = 5;
    const double primal_error = std::sqrt(metric_.form(w_, 1) * metric_.form(h().move, -1));
    const double lag = ((polar_ * value_) - x_dot_At_w) / (even_ratio * primal_error);
    if (!(lag > 0) || std::isinf(lag) || !(x_dot_At_w > 0)) return 1;
    return lag / std::clamp(lag, 1 / ignored_lag, ignored_lag);
  }

  /// Sets x, and returns k(x).
  double step_on_gauge() {
    const Formulation& goal = search_.formulation;
    if (goal.kind != Formulation::tau) {
      return search_.gauge.prox_into(z().state,
                                     goal.kind == Formulation::sigma ? t_ : t_ * goal.value, x_);
    }
    x_ = z().state;
    search_.gauge.project(x_, goal.value);
    return search_.gauge.value(x_);
  }

  /// Sets the first t, and scales w from a multiple of y to ty.
  void choose_step(double polar) {
    // Under the nuclear norm, a threshold near the largest singular value keeps each x of low rank,
    // and so cheap. This share is of the size of the whole matrix, not only of its observed part.
    constexpr double low_rank_share = 0.5;
    // A'w then starts at this multiple of the threshold, so that the first x is not 0.
    constexpr double low_rank_start = 2;
    const Formulation& goal = search_.formulation;
    const bool is_cold = x_.norm() == 0;
    if (!is_cold) search_.A.apply(x_, Ax_);
    const bool has_dual = polar > 0 && w_.norm() > search_.residual_rounding();
    if (!has_dual) {
      w_ = search_.b;
      search_.A.apply_adjoint(w_, At_w_);
      polar = search_.lambda_max();
    }
    // The factor that turns w into y.
    double to_dual = (goal.kind == Formulation::sigma ? 1 : goal.value) / polar;
    if (goal.kind == Formulation::tau) {
      Mw_ = search_.b - Ax_;
      to_dual = std::max(Mw_.norm(), search_.residual_rounding()) / w_.norm();
    }
    const double size = is_cold ? std::sqrt(metric_.form(search_.b, -1)) : x_.norm();
    const double share = keeps_rank_low_ && is_cold
                             ? low_rank_share / std::min(search_.aspect_ratio(), 1.0)
                             : first_dual_share;
    t_ = share * size / (to_dual * At_w_.norm());
    if (!(t_ > 0) || std::isinf(t_)) t_ = 1;

    const double cold_start = keeps_rank_low_ ? low_rank_start : 0;
    const double scale = has_dual ? (is_cold ? cold_start : 1) * t_ * to_dual : 0;
    w_ *= scale;
    At_w_ *= scale;
    metric_.multiply(w_, Mw_);
  }

  void begin_period() {
    x_before_ = x_;
    w_before_ = w_;
    At_w_before_ = At_w_;
  }

  Search& search_;
  Offers offers_;
  RowMetric metric_;
  Polish polish_;
  /// Whether the gauge is cheap only at an x of low rank, which polishing would not keep.
  bool keeps_rank_low_;
  double t_ = 1;
  /// x, Ax and k(x).
  WorkVector x_;
  WorkVector Ax_;
  double value_ = 0;
  /// w, A'w, its polar, and Mw.
  WorkVector w_;
  WorkVector At_w_;
  double polar_ = 0;
  WorkVector Mw_;
  /// As they were when t was last examined.
  WorkVector x_before_;
  WorkVector w_before_;
  WorkVector At_w_before_;
};

}  // namespace

std::unique_ptr<Stepper> splitting_steps(Search& search, RowMetric metric, Iterate start,
                                         Acceleration first) {
  auto map = std::make_unique<PrimalDual>(search, std::move(metric), std::move(start));
  return accelerate(search, std::move(map), first);
}

}  // namespace sparsop::detail
