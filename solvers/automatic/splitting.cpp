// The primal-dual method of Chambolle and Pock (2011), with its dual step measured by a matrix
// M >= AA'. For w = ty and the state z = x + A'w, h = Ax + Mw, it reads
//
//     x = prox(z, t)
//     w = M^-1 (b - 2 Ax + h), shortened by sigma or damped by 1 / t
//
// Where M = AA' it is the method of Douglas and Rachford. A step takes two products, and those also
// give the gap.
#include <sparsop/solvers/automatic/fixed_point.hpp>
#include <sparsop/solvers/automatic/phases.hpp>
#include <sparsop/solvers/automatic/polish.hpp>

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
        image_(search.zeros_like_b()),
        w_(std::move(start.residual)),
        lifted_(std::move(start.negative_gradient)),
        metric_image_(image_) {
    parts.push_back({x_, x_});
    parts.push_back({image_, image_, metric_.is_exact() ? 0 : 1 / metric_.floor()});
    choose_step(start.polar);
    mark();
    restart(1);
  }

  double find_moves() override {
    const Formulation& goal = search_.formulation;
    value_ = shrink();
    search_.A.apply(x_, image_);
    h().move = search_.b - 2 * image_ + h().state;
    solve_rows(metric_, h().move, Regularization::of_dual_step(goal, t_), w_, metric_image_);
    search_.A.apply_adjoint(w_, lifted_);
    z().move = x_ + lifted_ - z().state;
    h().move = image_ + metric_image_ - h().state;

    polar_ = search_.gauge.polar(lifted_);
    offers_.dual(w_, polar_);
    offers_.primal(x_, image_, value_);
    search_.best.end_if_optimal();
    if (!keeps_rank_low_) {
      polish_.consider_dual(x_, w_, lifted_);
      polish_.consider_primal(x_, image_);
    }
    search_.finish_iteration();
    return std::sqrt(z().move.squared_norm() +
                     (metric_.is_exact() ? 0 : metric_.form(h().move, -1)));
  }

  // Half way, in the logarithm, to the t at which x and w move equally far, as in PDLP (Applegate
  // and others, 2021); and further where one side of the gap is far behind the other.
  double imbalance() override {
    x_before_ -= x_;
    w_before_ -= w_;
    lifted_before_ -= lifted_;
    if (lifted_before_.norm() > 1e-4 * lifted_.norm())
      metric_.cover(w_before_, lifted_before_.norm());
    const double ratio = x_before_.norm() / std::sqrt(metric_.form(w_before_, 1));
    mark();
    if (std::isnan(ratio)) return 1;

    const double pairing = dot(x_, lifted_);
    const double primal_error = std::sqrt(metric_.form(w_, 1) * metric_.form(h().move, -1));
    double lag = ((polar_ * value_) - pairing) / (5 * primal_error);
    if (!(lag > 0) || std::isinf(lag) || !(pairing > 0)) lag = 1;
    lag /= std::clamp(lag, 0.2, 5.0);
    return std::clamp(std::sqrt(ratio * lag), 0.25, 4.0);
  }

  void restart(double factor) override {
    t_ *= factor;
    w_before_ *= factor;
    lifted_before_ *= factor;
    z().state = x_ + factor * lifted_;
    h().state = image_ + factor * metric_image_;
  }

 private:
  Part& z() { return parts[0]; }
  Part& h() { return parts[1]; }

  /// Sets x, and returns k(x).
  double shrink() {
    const Formulation& goal = search_.formulation;
    if (goal.kind != Formulation::tau) {
      return search_.gauge.prox_into(z().state,
                                     goal.kind == Formulation::sigma ? t_ : t_ * goal.value, x_);
    }
    x_ = z().state;
    search_.gauge.project(x_, goal.value);
    return search_.gauge.value(x_);
  }

  /// Sets t so that A'w is a tenth of x, and scales w from a multiple of y to ty.
  void choose_step(double polar) {
    const Formulation& goal = search_.formulation;
    const bool is_cold = x_.norm() == 0;
    if (!is_cold) search_.A.apply(x_, image_);
    const bool has_dual = polar > 0 && w_.norm() > search_.residual_rounding();
    if (!has_dual) {
      w_ = search_.b;
      search_.A.apply_adjoint(w_, lifted_);
      polar = search_.lambda_max();
    }
    double to_dual = (goal.kind == Formulation::sigma ? 1 : goal.value) / polar;
    if (goal.kind == Formulation::tau) {
      metric_image_ = search_.b - image_;
      to_dual = std::max(metric_image_.norm(), search_.residual_rounding()) / w_.norm();
    }
    const double size = is_cold ? std::sqrt(metric_.form(search_.b, -1)) : x_.norm();
    // A threshold near the largest singular value keeps each x of low rank, and so cheap.
    const double share =
        keeps_rank_low_ && is_cold ? 0.5 / std::min(search_.aspect_ratio(), 1.0) : 0.1;
    t_ = share * size / (to_dual * lifted_.norm());
    if (!(t_ > 0) || std::isinf(t_)) t_ = 1;

    const double first_share = keeps_rank_low_ ? 2 : 0;  // Enough to pass that threshold at once.
    const double scale = has_dual ? (is_cold ? first_share : 1) * t_ * to_dual : 0;
    w_ *= scale;
    lifted_ *= scale;
    metric_.multiply(w_, metric_image_);
  }

  void mark() {
    x_before_ = x_;
    w_before_ = w_;
    lifted_before_ = lifted_;
  }

  Search& search_;
  Offers offers_;
  RowMetric metric_;
  Polish polish_;
  bool keeps_rank_low_;
  double t_ = 1;
  /// x, Ax and k(x).
  WorkVector x_;
  WorkVector image_;
  double value_ = 0;
  /// w, A'w, its polar, and Mw.
  WorkVector w_;
  WorkVector lifted_;
  double polar_ = 0;
  WorkVector metric_image_;
  /// When t was last examined.
  WorkVector x_before_;
  WorkVector w_before_;
  WorkVector lifted_before_;
};

}  // namespace

std::unique_ptr<Stepper> splitting_steps(Search& search, RowMetric metric, Iterate start) {
  return accelerate(search,
                    std::make_unique<PrimalDual>(search, std::move(metric), std::move(start)));
}

}  // namespace sparsop::detail
