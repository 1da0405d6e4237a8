// The primal-dual method of Chambolle and Pock for k(Wx), with the dual vectors w = ty and v = tu.
// Where AA' = cI the data is met exactly. With L = |W|^2, and the state z = x - W'v, g = Wx - Lv:
//
//     w = (b - Az) / c, shortened by sigma or damped by 1 / t      x = z + A'w
//     v = (2 Wx - g) / L, brought to the polar t
//
// Otherwise w takes a dual step too, in a metric M >= AA'. Then x = z, which holds A'w as well, the
// state has h = Ax + 2 Mw, and L is doubled.
#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/solvers/automatic/acceleration/fixed_point.hpp>
#include <sparsop/solvers/automatic/acceleration/polish.hpp>
#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/engine/analysis_dual.hpp>
#include <sparsop/solvers/engine/null_space.hpp>

namespace sparsop::detail {
namespace {

class AnalysisPrimalDual final : public Splitting {
 public:
  AnalysisPrimalDual(Search& search, Operator W, RowMetric metric, Iterate start)
      : search_(search),
        offers_(search),
        W_(std::move(W)),
        metric_(std::move(metric)),
        polish_(search, offers_, metric_),
        projects_(metric_.is_exact()),
        x_(std::move(start.x)),
        image_(search.zeros_like_b()),
        coefficients_(x_.zeros_in(W_.range())),
        w_(image_),
        lifted_(x_.zeros()),
        metric_image_(image_),
        v_(coefficients_),
        lifted_v_(lifted_),
        norm_of_w_(spectral_norm_bound(W_, x_)),
        null_space_(search, W_, norm_of_w_) {
    curvature_ = (projects_ ? 1 : 2) * (norm_of_w_ > 0 ? norm_of_w_ * norm_of_w_ : 1);
    parts.push_back({x_, x_});
    parts.push_back({v_, v_, 1 / curvature_});
    if (!projects_) parts.push_back({w_, w_, 0.5 / metric_.floor()});

    x_ += (1 / metric_.floor()) * start.negative_gradient;
    search.A.apply(x_, image_);
    multiply(W_, x_, coefficients_);
    choose_step();
    mark();
    restart(1);
    null_space_.offer_constant();
  }

  double find_moves() override {
    projects_ ? project_on_data() : step_on_data();
    multiply(W_, x_, coefficients_);
    step_on_gauge();
    z().move = x_ + (projects_ ? 0 : 1) * lifted_ - lifted_v_ - z().state;
    g().move = coefficients_ - curvature_ * v_ - g().state;

    offers_.primal(x_, image_, search_.gauge.value_of_coefficients(coefficients_));
    null_space_.consider(x_, coefficients_);
    seek_proof();
    polish_.consider_primal(x_, image_);
    search_.finish_iteration();
    double squared = 0;
    for (const Part& part : parts) squared += part.weight * part.move.squared_norm();
    return std::sqrt(squared);
  }

  double imbalance() override {
    x_before_ -= x_;
    v_before_ -= v_;
    w_before_ -= w_;
    lifted_before_ -= lifted_;
    double dual = curvature_ * v_before_.squared_norm();
    if (!projects_) {
      if (lifted_before_.norm() > 1e-4 * lifted_.norm())
        metric_.cover(w_before_, lifted_before_.norm());
      dual += 2 * metric_.form(w_before_, 1);
    }
    const double ratio = x_before_.norm() / std::sqrt(dual);
    mark();
    return std::isnan(ratio) ? 1 : std::clamp(std::sqrt(ratio), 0.25, 4.0);
  }

  void restart(double factor) override {
    t_ *= factor;
    for (WorkVector* dual : {&v_before_, &w_before_, &lifted_before_}) *dual *= factor;
    z().state = x_ + (projects_ ? 0 : factor) * lifted_ - factor * lifted_v_;
    g().state = coefficients_ - (factor * curvature_) * v_;
    if (!projects_) h().state = image_ + (2 * factor) * metric_image_;
  }

 private:
  Part& z() { return parts[0]; }
  Part& g() { return parts[1]; }
  Part& h() { return parts[2]; }

  /// Sets t so that W'v will be about a tenth of x.
  void choose_step() {
    const Formulation& goal = search_.formulation;
    const auto entries = static_cast<double>(v_.space().total());
    t_ = 0.1 * x_.norm() / std::sqrt(curvature_ * entries);
    if (goal.kind == Formulation::lambda) t_ /= goal.value;
    if (goal.kind == Formulation::tau) t_ = 1 / metric_.floor();
    if (!(t_ > 0) || std::isinf(t_)) t_ = 1;
  }

  void project_on_data() {
    search_.A.apply(z().state, image_);
    image_ = search_.b - image_;
    solve_rows(metric_, image_, Regularization::of_dual_step(search_.formulation, t_), w_,
               metric_image_);
    search_.A.apply_adjoint(w_, lifted_);
    x_ = z().state + lifted_;
    image_ = search_.b - image_ + metric_image_;
  }

  void step_on_data() {
    x_ = z().state;
    search_.A.apply(x_, image_);
    h().move = search_.b - 2 * image_ + h().state;
    solve_rows(metric_, h().move, Regularization::of_dual_step(search_.formulation, 2 * t_), w_,
               metric_image_);
    w_ *= 0.5;
    metric_image_ *= 0.5;
    search_.A.apply_adjoint(w_, lifted_);
    h().move = image_ + 2 * metric_image_ - h().state;
  }

  void step_on_gauge() {
    const Formulation& goal = search_.formulation;
    v_ = (2 / curvature_) * coefficients_ - (1 / curvature_) * g().state;
    if (goal.kind == Formulation::tau) {
      g().move = v_;
      search_.gauge.project(g().move, goal.value / curvature_);
      v_ -= g().move;
    } else {
      search_.gauge.clip(v_, goal.kind == Formulation::sigma ? t_ : t_ * goal.value);
    }
    multiply_adjoint(W_, v_, lifted_v_);
  }

  // A proof needs A'y = W'u, and restoring that takes many products. So it waits for twice as many
  // of the method's own. It is tried when the bound that it would leave could be good enough, and
  // whenever the run has doubled, so that a run under a budget has a bound too.
  void seek_proof() {
    const Run& run = search_.run;
    search_.best.end_if_optimal();
    if (run.ended()) return;
    const Certificate best = search_.best.certificate();
    if (run.products() < earliest_proof_) return;
    const DualMeasures hope{dot(search_.b, w_) / t_, w_.norm() / t_, search_.gauge.polar(v_) / t_};
    const double shortfall = std::abs(best.objective - search_.formulation.dual_value(hope));
    if (shortfall > search_.best.tolerance() * best.objective && run.products() < latest_proof_)
      return;

    const double before = run.products();
    WorkVector y = w_;
    WorkVector u = v_;
    y *= 1 / t_;
    u *= 1 / t_;
    offer_analysis_dual(search_, W_, norm_of_w_, y, u);
    search_.best.end_if_optimal();
    earliest_proof_ = (1.02 * run.products()) + (2 * (run.products() - before));
    latest_proof_ = std::max(earliest_proof_, 2 * run.products());
  }

  void mark() {
    x_before_ = x_;
    v_before_ = v_;
    w_before_ = w_;
    lifted_before_ = lifted_;
  }

  Search& search_;
  Offers offers_;
  Operator W_;
  RowMetric metric_;
  Polish polish_;
  bool projects_;
  /// L
  double curvature_ = 0;
  double t_ = 1;
  /// x, Ax and Wx.
  WorkVector x_;
  WorkVector image_;
  WorkVector coefficients_;
  /// w, A'w and Mw.
  WorkVector w_;
  WorkVector lifted_;
  WorkVector metric_image_;
  /// v and W'v.
  WorkVector v_;
  WorkVector lifted_v_;
  double norm_of_w_;
  NullSpace null_space_;
  /// When t was last examined.
  WorkVector x_before_;
  WorkVector v_before_;
  WorkVector w_before_;
  WorkVector lifted_before_;
  /// In products.
  double earliest_proof_ = 0;
  double latest_proof_ = 100;
};

}  // namespace

std::unique_ptr<Stepper> analysis_splitting_steps(Search& search, RowMetric metric, Iterate start) {
  const std::optional<Operator>& W = search.gauge.analysis();
  if (!W) fail("the gauge has no analysis operator");
  return accelerate(search, std::make_unique<AnalysisPrimalDual>(search, *W, std::move(metric),
                                                                 std::move(start)));
}

}  // namespace sparsop::detail
